"""Reads a report's files, keeping positions. Knows nothing of arithmetic."""
