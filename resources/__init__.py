"""Sample projects and icons."""
