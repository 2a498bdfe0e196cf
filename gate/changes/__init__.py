"""Git: ranges, revisions and their sources."""
