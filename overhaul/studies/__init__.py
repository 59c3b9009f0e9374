"""The analyses around the optimizer."""
