"""Draws a structure in a plane or in space, with its arrows on the free side of each point."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from stressdoc.calc.exhibits import Key, Point, SupportKind
from stressdoc.calc.numbers import pretty_number
from stressdoc.solvers import Arrow, Dot, Moment, Shape, Support, Working
from stressdoc.solvers.members.layout import Layout
from stressdoc.solvers.members.tables import Array, printed
from stressdoc.source.inlines import RichText

MOST_LABELS = 30
"""A drawing of more members or loads than this leaves their values to its table."""
_DOWN_FIRST = np.array([(0.0, -1.0), (-1.0, 0.0), (1.0, 0.0), (0.0, 1.0)])
_PAST_A_MOMENT, _PAST_A_SUPPORT, _PAST_AN_ARROW = 19.0, 20.0, 38.0


def rectangle(left: float, right: float, low: float, high: float) -> tuple[Point, ...]:
    return (left, low), (right, low), (right, high), (left, high)


def point(pair: Array) -> Point:
    return float(pair[0]), float(pair[1])


def clearest_view(points: Array, ends: Array, arrows: Array) -> Array:
    """The projection (2 by 3, z up) that best keeps points off other points and off members."""
    size = np.ptp(points, axis=0).max() or 1.0

    def clearance(view: Array) -> float:
        flat = points @ view.T / size
        gaps = np.linalg.norm(flat[:, None] - flat, axis=2)
        nearest = gaps[np.any(points[:, None] != points, axis=2)].min(initial=0.3)
        for a, b in ends:
            span, others = flat[b] - flat[a], np.delete(flat, [a, b], axis=0) - flat[a]
            along = np.clip(others @ span / (span @ span or 1), 0, 1)
            apart = np.linalg.norm(others - along[:, None] * span, axis=1)
            nearest = apart[apart > 1e-9].min(initial=nearest)
        # An arrow that points at the eye has no direction on the page.
        seen = np.linalg.norm(arrows @ view.T, axis=1) / np.linalg.norm(arrows, axis=1)
        return float(nearest * min(1, 3 * seen.min(initial=1)))

    views = [_view(turn, tilt) for tilt in (22, 32) for turn in (30, 20, 40, 55, 68, -25, -38, -60)]
    return max(views, key=clearance) if len(points) + len(ends) <= 3 * MOST_LABELS else views[0]


def _view(turn: float, tilt: float) -> Array:
    sin, cos = math.sin(math.radians(turn)), math.cos(math.radians(turn))
    rise, level = math.sin(math.radians(tilt)), math.cos(math.radians(tilt))
    return np.array([[cos, sin, 0], [-sin * rise, cos * rise, level]])


class Sketch:
    def __init__(self, w: Working, points: Array, view: Array) -> None:
        """`view` projects the model's axes onto the page."""
        self._w, self._view = w, view
        self.flat = points @ view.T
        self.shapes: list[Shape] = []
        self.is_spatial = bool(np.all(np.any(view, axis=0))) and view.shape[1] == 3
        self._lines: defaultdict[Point, list[Array]] = defaultdict(list)
        self._turning: set[Point] = set()
        self._stacked: defaultdict[Point, list[tuple[Array, float]]] = defaultdict(list)

    def at(self, node: int) -> Point:
        return point(self.flat[node])

    def join(self, ends: Array) -> None:
        """Note the members, so that arrows and supports keep off them."""
        for a, b in ends:
            self.keep_clear(a, self.flat[b] - self.flat[a])
            self.keep_clear(b, self.flat[a] - self.flat[b])

    def keep_clear(self, node: int, way: Array) -> None:
        self._lines[self.at(node)].append(_unit(way))

    def support(self, node: int, kind: SupportKind, ways: Array = _DOWN_FIRST) -> None:
        lines = self._lines[self.at(node)]
        if kind == "fixed" and len(lines) == 1:
            way = -lines[0]
        else:
            # The first way if it is free, as ground is expected below; or else the freest.
            is_free = self._crowding(node, ways[0]) < 0.6
            way = ways[0] if is_free else min(ways, key=lambda way: self._crowding(node, way))
        self._stacked[self.at(node)].append((way, 8 if kind == "fixed" else _PAST_A_SUPPORT))
        self.shapes.append(Support(self.at(node), kind, point(way)))

    def supports(self, layout: Layout) -> None:
        axes = layout.points.shape[1]
        for node in map(int, np.flatnonzero(layout.held.any(axis=1))):
            along, turns = layout.held[node, :axes], not layout.held[node, axes:].any()
            if along.all():
                self.support(node, "pin" if turns else "fixed")
            else:
                way = _unit(self._view[:, np.flatnonzero(along)[-1] if along.any() else 0])
                self.support(node, "roller" if turns else "slider", np.array([-way, way]))

    def nodes(self, names: Sequence[str]) -> None:
        named = len(names) <= MOST_LABELS
        self.shapes += [Dot(self.at(at), (name,) * named) for at, name in enumerate(names)]

    def force(
        self, node: int, vector: Array, *, reaction: bool = False, label: bool = True
    ) -> None:
        """In a plane, an arrow for each component. In space, one for the resultant."""
        for direction, text in self._parts(vector, "N"):
            self._arrow(node, direction, text if label else (), reaction, double=False)

    def moment_vector(self, node: int, vector: Array, *, label: bool = True) -> None:
        for direction, text in self._parts(vector, "N*mm"):
            self._arrow(node, direction, text if label else (), False, double=True)

    def moment(self, node: int, size: float, *, reaction: bool = False, label: bool = True) -> None:
        """`size` is anticlockwise on the page."""
        if size:
            text = (self._w.format(abs(size), "N*mm"),) * label
            self._turning.add(self.at(node))
            self.shapes.append(Moment(self.at(node), bool(size > 0), text, reaction))

    def finished(self) -> tuple[Shape, ...]:
        """The shapes, with a key to the axes and the scale."""
        axes = tuple(
            (point(way), self._w.say(f"`{name}`"))
            for way, name in zip(self._view.T, "xyz", strict=False)
            if way.any()
        )
        if not (extent := np.ptp(self.flat, axis=0).max()):
            return (*self.shapes, Key(axes))
        shown, unit = self._w.in_report_units(extent, "mm")
        decade = 10 ** math.floor(math.log10(shown / 4))
        length = max(step * decade for step in (1, 2, 5) if step * decade <= shown / 3.999)
        label = (f"{pretty_number(f'{length:g}')} {unit}",)
        return (*self.shapes, Key(axes, length * extent / shown, label))

    def _parts(self, vector: Array, unit: str) -> Iterator[tuple[Array, RichText]]:
        if self.is_spatial and np.count_nonzero(vector) > 1:
            sign = self._w.in_report_units(0.0, unit)[1]
            yield self._view @ vector, (f"({', '.join(printed(self._w, vector, unit))}) {sign}",)
            return
        for axis in np.flatnonzero(vector):
            yield self._view[:, axis] * vector[axis], (self._w.format(abs(vector[axis]), unit),)

    def _arrow(
        self, node: int, direction: Array, text: RichText, reaction: bool, *, double: bool
    ) -> None:
        way, outward = _unit(direction), _unit(self.flat[node] - self.flat.mean(axis=0))

        def cost(side: Array) -> float:
            crowding = max(self._crowding(node, side), 0.5)
            return float(
                4 * crowding
                - 0.3 * side @ outward
                + 0.02 * max(self._gap(node, side) - _PAST_A_SUPPORT * reaction, 0)
            )

        pushes = cost(-way) <= cost(way) + 1e-9
        side = -way if pushes else way
        gap = max(self._gap(node, side), _PAST_A_MOMENT * (self.at(node) in self._turning))
        self._stacked[self.at(node)].append((side, gap + _PAST_AN_ARROW))
        self.shapes.append(
            Arrow(self.at(node), point(way), text, pushes, 0.85, reaction, gap, double)
        )

    def _crowding(self, node: int, way: Array) -> float:
        """The cosine of the angle from `way` to the nearest member."""
        return max((float(way @ line) for line in self._lines[self.at(node)]), default=-1.0)

    def _gap(self, node: int, side: Array) -> float:
        """How far from the point an arrow must start, to clear what is already on that side."""
        stacked = self._stacked[self.at(node)]
        return max(
            (
                reach
                for way, reach in stacked
                if way @ side > (0.95 if reach > _PAST_A_SUPPORT else 0.55)
            ),
            default=3.0,
        )


def _unit(vector: Array) -> Array:
    return np.asarray(vector / (np.linalg.norm(vector) or 1))
