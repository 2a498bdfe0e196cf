"""The finding, its identity, baselines and comparison."""
