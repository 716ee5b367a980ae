"""The `eurex-notices` command line."""
