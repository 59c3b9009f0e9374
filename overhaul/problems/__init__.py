"""What the user states, and what a schedule costs under it."""
