"""The compiled inner loops of the search. `entry` is the way in.

They work on a schedule as a matrix, `repairs[element, grid point]`, of depths. They allocate nothing and release the
interpreter's lock, so threads can run them side by side on one set of tables.
"""
