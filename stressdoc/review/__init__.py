"""Sign-off: fingerprints, signatures, comments and release."""
