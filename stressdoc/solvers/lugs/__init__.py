"""Lugs and pins."""

from stressdoc.solvers.lugs.lug import lug
from stressdoc.solvers.lugs.lug_joint import lug_joint

SOLVERS = (lug, lug_joint)
