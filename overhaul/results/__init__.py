"""A front and its plans. Data stand here, `writers` turns them into files, and `front` is the public way to both."""
