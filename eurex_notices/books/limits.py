"""Limits on a book, well above what users bring. Past one, it is refused before it is read in."""

MAX_CSV_BYTES = 500_000_000
MAX_CSV_ROWS = 5_000_000
MAX_LINE_CHARACTERS = 1_000_000
MAX_COLUMNS = 250
MAX_TITLE_ROWS = 50

MAX_XLSX_BYTES = 50_000_000
MAX_XLSX_UNPACKED_BYTES = 200_000_000
MAX_XLSX_PART_BYTES = 20_000_000  # a part other than a sheet is held in memory whole
MAX_XLSX_ROWS = 200_000
MAX_XLSX_CELLS = 4_000_000

MAX_CONVERSION_BYTES = 1_500_000_000  # for the process that reads a workbook's values
MAX_CONVERSION_SECONDS = 120
