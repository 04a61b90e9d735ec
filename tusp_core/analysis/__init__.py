"""What can be worked out from a scenario or a checked plan."""
