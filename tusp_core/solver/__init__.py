"""Simulated annealing over shunt plans (thesis chapter 4). Numba is only imported with `search` and `walker`."""
