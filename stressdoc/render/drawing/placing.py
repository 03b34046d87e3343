"""Finds each label a place that is clear of lines and of the labels before it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

Pair = tuple[complex, complex]
_TURNS = np.arange(-5, 7)
_DISTANCES = np.array([3, 7, 13, 22, 34, 50, 70, 100, 140])
_SLIDES = np.array([0, 0.08, -0.08, 0.16, -0.16, 0.24, -0.24, 0.32, -0.32])
_NEEDS_LEADER = 20
_PADDING = 1.5 + 0.5j
_ELBOW_ROOM = 6 + 6j
_OVERLAP_COST, _CROSSING_COST, _NEIGHBOUR_COST = 1e5, 60, 8


class Obstacles:
    def __init__(self, segments: Sequence[Pair], boxes: Sequence[Pair]) -> None:
        self._segments = np.array(segments, complex).reshape(-1, 2)
        self._boxes = np.array(boxes, complex).reshape(-1, 2)

    def take_place(
        self, at: complex, toward: complex, along: complex, size: complex
    ) -> tuple[complex, list[complex]]:
        """The top left corner for a label, and a leader line if it had to go far."""
        centres, edges, costs = _round_a_point(at, toward, size)
        leads = abs(edges - at) > (6 if along else _NEEDS_LEADER)
        if along:
            beside, slid = _beside_a_line(at, along, size)
            centres, costs = np.append(centres, beside), np.append(costs + 25, slid)
            leads = np.append(leads, np.zeros(len(beside), bool))
        half, best, least = size / 2 + _PADDING, 0, np.inf
        for option in np.argsort(costs, kind="stable"):
            if costs[option] >= least:
                break
            cost = costs[option] + _OVERLAP_COST * self._overlaps(centres[option], half)
            if cost < least:
                cost += _CROSSING_COST * self._crossings(centres[option], half)
            if cost < least and along:  # close to two lines, it could belong to either
                cost += _NEIGHBOUR_COST * self._crossings(centres[option], half + _ELBOW_ROOM)
            if cost < least:
                best, least = int(option), cost
        corner = complex(centres[best] - size / 2)
        self._boxes = np.vstack([self._boxes, [corner, corner + size]])
        leader = [at, complex(edges[best])] if leads[best] else []
        if leader:
            self._segments = np.vstack([self._segments, leader])
        return corner, leader

    def _overlaps(self, centre: complex, half: complex) -> int:
        low, high = centre - half, centre + half
        lows, highs = self._boxes.T
        across = (lows.real < high.real) & (highs.real > low.real)
        return int(np.sum(across & (lows.imag < high.imag) & (highs.imag > low.imag)))

    def _crossings(self, centre: complex, half: complex) -> int:
        """How many segments touch the box, by the separating axis test."""
        starts, ends = self._segments.T
        middle, reach = (starts + ends) / 2 - centre, (ends - starts) / 2
        wide, tall = abs(reach.real), abs(reach.imag)
        apart = (abs(middle.real) > half.real + wide) | (abs(middle.imag) > half.imag + tall)
        apart |= abs((middle * reach.conjugate()).imag) > half.real * tall + half.imag * wide
        return int(np.sum(~apart))


def _round_a_point(at: complex, toward: complex, size: complex) -> tuple[Any, Any, Any]:
    """Centres for a label, the point of each that faces `at`, and what each costs."""
    distances, turns = (grid.ravel() for grid in np.meshgrid(_DISTANCES, _TURNS))
    ways = toward * np.exp(1j * np.pi / 6 * turns)
    edges = at + distances * ways
    facing = ways / np.maximum(abs(ways.real), abs(ways.imag))
    centres = edges + (facing.real * size.real + 1j * facing.imag * size.imag) / 2
    return centres, edges, distances + 2.0 * abs(turns)


def _beside_a_line(middle: complex, span: complex, size: complex) -> tuple[Any, Any]:
    normal = 1j * span / abs(span)
    normal *= -1 if normal.imag > 0 else 1
    clear = 3.5 + (abs(normal.real) * size.real + abs(normal.imag) * size.imag) / 2
    on_line = middle + _SLIDES * span
    costs = 30 * abs(_SLIDES)
    return np.append(on_line + clear * normal, on_line - clear * normal), np.append(
        costs, costs + 1
    )
