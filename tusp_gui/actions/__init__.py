"""The commands, declared as data: a module for each menu."""
