"""The values of a Notice as the desk names, finds, reads and writes them. No side effects."""
