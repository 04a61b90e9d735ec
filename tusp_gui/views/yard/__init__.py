"""The yard schematic."""
