"""Microsoft Project XML: `reading`, `writing`, and `mpxj` for the files of other tools."""
