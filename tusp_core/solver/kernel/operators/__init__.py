"""The changes that a search tries: a file for each, named as in the kernel's `shares.py`.

An operator edits `proposal.candidate`, which starts as a copy of the current plan, and returns whether it did.
"""
