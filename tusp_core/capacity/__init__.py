"""How many trains a site can handle (thesis chapter 5): many generated days, of more and more units."""
