"""The `tusp-gui` window. Nothing in this package is public API."""
