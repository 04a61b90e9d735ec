"""What the self-contained application adds to the program. `../tusp.spec` builds it."""
