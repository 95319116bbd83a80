"""One module for each question that a design can ask."""
