"""Workbooks as books. calamine gives the values; a survey of each format adds what calamine leaves out."""
