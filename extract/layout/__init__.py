"""From words and rulings in their places to lines, cells and blocks, alike for digital pages and scans."""
