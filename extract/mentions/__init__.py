"""Document → what it mentions, as raw text with its place."""
