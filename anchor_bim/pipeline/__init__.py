"""From models, settings and loads to one result."""
