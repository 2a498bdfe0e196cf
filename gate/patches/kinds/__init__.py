"""A module for each kind of repair. Each gives candidates, and none needs to be right."""
