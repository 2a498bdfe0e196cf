"""From the tokens of one declaration to the syntax tree that pycparser builds."""
