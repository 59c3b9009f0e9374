"""The one page that a chief engineer signs, as data."""
