"""What the repository says of how to read it: the config, and a compilation database."""
