"""From C text to IR: preprocess, split, parse, lay out types, lower."""
