"""What workers do. Each function takes and returns values that can be pickled."""
