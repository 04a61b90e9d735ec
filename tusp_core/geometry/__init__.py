"""Where things are in the picture: the schematic, its lines, and the trains on them."""
