"""Turns `csv_file` and `xlsx_file` (through `workbook`) into sheets of text, and back."""
