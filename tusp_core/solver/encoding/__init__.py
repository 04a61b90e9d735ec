"""Translates between the model and the kernel's records."""
