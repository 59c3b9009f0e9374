"""What was understood of a valid problem, and what looks like a mistake in it."""
