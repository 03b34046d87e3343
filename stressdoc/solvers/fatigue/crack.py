"""One crack in one load case: where it ends, and how long it takes. In mm and MPa."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stressdoc.solvers.fatigue.crack_geometry import Geometry
from stressdoc.solvers.fatigue.growth_law import GrowthLaw
from stressdoc.solvers.fatigue.sheet import Floats

_INTERVALS = 2000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_LEAST_BETA = 0.5  # of any built-in geometry, with room to spare


def fracture_length(plate: Geometry, a_0: float, critical: float) -> float:
    """The first crack length from `a_0` on at which K per unit stress reaches `critical`.

    It is infinite if the plate or its β ends first, and at most `a_0` if that is critical.
    """
    from scipy.optimize import brentq

    shortest, longest = plate.known[0], min(plate.known[1], plate.edge * (1 - 1e-12))
    if np.isinf(longest):
        longest = a_0 + (critical / (_LEAST_BETA * min(plate.constant, 1))) ** 2 / np.pi
    lengths = np.union1d([shortest, a_0, longest], plate.turning_points)
    lengths = lengths[lengths <= max(longest, a_0)]
    broken = plate.intensity(lengths) >= critical
    start = int(np.searchsorted(lengths, a_0))
    crossings = np.flatnonzero(broken[1:] & ~broken[:-1])
    crossings = (
        crossings[crossings < start][-1:] if broken[start] else crossings[crossings >= start]
    )
    if not len(crossings):
        return a_0 if broken[start] else np.inf
    low, high = lengths[crossings[0] : crossings[0] + 2]
    return float(brentq(lambda a: plate.intensity(a) - critical, low, high, xtol=1e-15 * high))


@dataclass(frozen=True, eq=False)
class Crack:
    plate: Geometry
    law: GrowthLaw
    ranges: Floats
    """Of the rows that grow the crack, smallest first."""
    n: Floats
    a_0: float
    a_cr: float

    def growth(self, a: Any) -> Floats:
        """In one cycle or block."""
        return self.law.per_block(self.plate.intensity(a), self.ranges, self.n)

    @property
    def is_critical(self) -> bool:
        return self.a_0 >= self.a_cr

    @property
    def grows(self) -> bool:
        return len(self.n) > 0 and not self.is_critical

    def steps(self, start: float) -> tuple[Floats, Floats]:
        """Crack lengths from `start` to the end, and the life used at each.

        It is Gauss's rule on ln a, where the integrand is smooth for every Paris exponent.
        """
        corners = self.plate.turning_points
        corners = corners[(start < corners) & (corners < self.a_cr)]
        lengths = np.union1d(np.geomspace(start, self.a_cr, _INTERVALS + 1), corners)
        half = np.diff(np.log(lengths)) / 2
        a = lengths[:-1, None] * np.exp(half[:, None] * (1 + _NODES))
        return lengths, np.concatenate([[0], np.cumsum(half * (a / self.growth(a) @ _WEIGHTS))])

    def life_from(self, start: float) -> float:
        if start >= self.a_cr:
            return 0.0
        return float(self.steps(start)[1][-1]) if len(self.n) else np.inf

    @cached_property
    def life(self) -> float:
        return self.life_from(self.a_0)

    def length_after(self, life: float) -> float:
        if not self.grows:
            return self.a_0
        lengths, lives = self.steps(self.a_0)
        return float(np.exp(np.interp(life, lives, np.log(lengths))))

    @property
    def Delta_K_span(self) -> tuple[float, float]:
        """The least and the greatest ΔK that the crack meets."""
        lengths = np.clip([0, *self.plate.turning_points, np.inf], self.a_0, self.a_cr)
        intensities = self.plate.intensity(lengths)
        return self.ranges[0] * intensities.min(), self.ranges[-1] * intensities.max()
