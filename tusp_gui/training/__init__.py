"""Lessons and the presentation mode."""
