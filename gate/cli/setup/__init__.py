"""What `strgate init` writes. Each gate first plans its files, so that a mistake leaves none."""
