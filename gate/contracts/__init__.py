"""The contract language: syntax tree, parser and loader."""
