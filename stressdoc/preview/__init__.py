"""The live preview: a page on the loopback address that follows the report as it is saved."""
