"""The SQLite database and the files kept beside it."""
