"""Books, and their adjustment by confirmed notices."""
