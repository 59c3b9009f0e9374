"""Loading a problem: its files are read, its laws fitted and its rows checked."""
