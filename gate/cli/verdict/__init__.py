"""From what the engine found to what blocks: the base, the waivers, and what was not read."""
