"""What a schedule costs, and which limits it keeps."""
