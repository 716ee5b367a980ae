"""A book against what it should hold: which events it has had, and where it breaks."""
