"""Self-contained pages: the report of a front, and the page of a work plan or a study."""
