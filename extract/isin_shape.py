"""What an undamaged ISIN looks like, whatever its check digit."""

ISIN_SHAPE = "[A-Z]{2}[A-Z0-9]{9}[0-9]"
