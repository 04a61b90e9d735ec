"""The plan that a search starts from: a new one, or an old one made to fit."""
