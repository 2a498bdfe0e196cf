"""A module per report format, over findings alone."""
