"""One pass over a list of moves, which gives its routes, its times and its cost."""
