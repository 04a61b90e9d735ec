"""The commands, declared as data: a module for each menu.

A command that opens an editor or another window imports it when it runs, which keeps the start quick.
"""
