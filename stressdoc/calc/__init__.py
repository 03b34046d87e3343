"""Parses calculations and evaluates them into steps. Knows nothing of files or pages."""
