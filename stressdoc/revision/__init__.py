"""A report across time: the archive in its PDF, and verify, trace, what-if and diff."""
