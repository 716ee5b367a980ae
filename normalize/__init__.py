"""The Notice schema, and mentions → typed values, repairs and findings."""
