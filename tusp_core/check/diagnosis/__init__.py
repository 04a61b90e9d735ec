"""Proofs, before any search, that a scenario has no valid plan."""
