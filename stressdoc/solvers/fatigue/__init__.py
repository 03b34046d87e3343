"""Fatigue and damage tolerance."""

from stressdoc.solvers import Solver

SOLVERS: tuple[Solver, ...] = ()
