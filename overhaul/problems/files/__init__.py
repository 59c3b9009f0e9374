"""A problem or a schedule in sheets and documents: reading and writing."""
