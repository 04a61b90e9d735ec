"""The capacity study's own window."""
