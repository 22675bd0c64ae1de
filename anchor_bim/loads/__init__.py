"""Load tables in, matched to connections, and shared out among the anchors."""
