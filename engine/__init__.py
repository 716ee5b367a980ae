"""Notice + book + prices → Adjustment. Pure: no files, no clock, no parser."""
