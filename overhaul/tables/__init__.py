"""One reader for every table and document that users give."""
