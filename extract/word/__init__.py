"""Word files (.docx), read as text: as they stand after their strikes and tracked changes."""
