"""One module for each command, holding a function of the same name.

`overhaul --help` imports them all, so each imports the rest of Overhaul inside its function.
"""
