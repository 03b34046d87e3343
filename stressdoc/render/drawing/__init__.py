"""Draws a solver's `Drawing` as SVG, at one scale, with its labels clear of each other."""

from stressdoc.render.drawing.shapes import drawing_svg

__all__ = ["drawing_svg"]
