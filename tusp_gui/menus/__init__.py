"""One module per menu; each adds its commands to the window."""
