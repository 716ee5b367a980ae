"""Page images, read with Tesseract."""
