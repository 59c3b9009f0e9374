"""Figures, as the plain dictionaries that plotly reads: building its validated objects is too slow for every run."""
