"""Simulated annealing over shunt plans (thesis chapter 4). Numba is imported only once it is needed."""
