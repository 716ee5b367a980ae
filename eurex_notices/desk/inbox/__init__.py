"""From a dropped file to a stored Notice."""
