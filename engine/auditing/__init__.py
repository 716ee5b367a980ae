"""A document against its own arithmetic."""
