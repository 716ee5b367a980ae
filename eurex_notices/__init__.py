"""Read Eurex corporate-action notices and adjust a book as Eurex does."""
