"""What a reviewer does to a stored Notice."""
