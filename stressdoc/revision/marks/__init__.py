"""Prints a report with its changes marked: bars in the margin, or a whole redline."""
