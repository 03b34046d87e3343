"""Turns a compiled report into maths, drawings, HTML and PDF. Evaluates nothing anew."""
