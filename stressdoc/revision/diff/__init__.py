"""Compares two revisions of a report by what they mean, and names the cause of each change."""
