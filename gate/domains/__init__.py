"""Abstract domains: linear facts, character sets and segments. No C syntax, no git."""
