"""Runs the kernel on all cores, and keeps the best plan."""
