"""Fastened and bonded joints."""

from stressdoc.solvers import Solver

SOLVERS: tuple[Solver, ...] = ()
