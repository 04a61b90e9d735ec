"""The forms of the yard editor, and the ways to start a site: blank, as a fan of roads, or from a map."""
