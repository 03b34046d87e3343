"""Statics, members and stability."""

from stressdoc.solvers import Solver

SOLVERS: tuple[Solver, ...] = ()
