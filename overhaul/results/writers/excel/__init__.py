"""The workbooks of a front and of a work plan, and the sheets that they share."""
