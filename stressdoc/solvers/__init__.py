"""Engineering methods, and the interface for writing one. Knows nothing of files or pages."""

from stressdoc.calc.exhibits import (
    Arrow,
    Circle,
    Dimension,
    Dot,
    Drawing,
    Label,
    Line,
    Listing,
    Moment,
    Plot,
    Polygon,
    Reading,
    Series,
    Shape,
    Support,
)
from stressdoc.solvers.definition import Input, Result, Solver, solver
from stressdoc.solvers.working import Case, Working
from stressdoc.source.settings import Reference

__all__ = [
    "Arrow",
    "Case",
    "Circle",
    "Dimension",
    "Dot",
    "Drawing",
    "Input",
    "Label",
    "Line",
    "Listing",
    "Moment",
    "Plot",
    "Polygon",
    "Reading",
    "Reference",
    "Result",
    "Series",
    "Shape",
    "Solver",
    "Support",
    "Working",
    "solver",
]
