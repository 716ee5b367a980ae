"""The documents of one corporate action, and how they differ."""
