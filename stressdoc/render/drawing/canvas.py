"""An SVG canvas in page points, y downward. Points are complex numbers."""

import cmath
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from stressdoc.calc.exhibits import Fill, Stroke
from stressdoc.render.drawing.lettering import HEIGHT, Lettering
from stressdoc.render.fonts import TEXT_FAMILIES
from stressdoc.source.inlines import RichText

WIDEST = 440.0
_STROKES = {
    "solid": 'stroke-width="0.8"',
    "thick": 'stroke-width="1.7"',
    "thin": 'stroke-width="0.4"',
    "dashed": 'stroke-width="0.8" stroke-dasharray="4 2.5"',
    "centre": 'stroke-width="0.35" stroke-dasharray="9 2 1.5 2"',
}
_FILLS = {"none": "none", "white": "#fff", "light": "#ececec", "dark": "#bdbdbd", "black": "#000"}
_TURNS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6)
_DISTANCES = (3, 7, 13, 22, 34, 50, 70, 100, 140)
_NEEDS_LEADER = 20


class Canvas:
    def __init__(self) -> None:
        self._elements: list[str] = []
        self._segments: list[tuple[complex, complex]] = []
        self._labels: list[tuple[complex, complex, Lettering]] = []

    def path(
        self, points: Sequence[complex], stroke: Stroke = "solid", fill: Fill | None = None
    ) -> None:
        """A line, or with `fill` a closed shape."""
        points = [*points, points[0]] if fill else points
        self._segments.extend(pairwise(points))
        route = "L".join(f"{point.real:.2f} {point.imag:.2f}" for point in points)
        paint = f'fill="{_FILLS[fill or "none"]}" {_STROKES[stroke]}'
        self._elements.append(f'<path d="M{route}{"Z" * bool(fill)}" {paint}/>')

    def circle(self, centre: complex, radius: float, stroke: Stroke, fill: Fill) -> None:
        self._segments.extend(pairwise(arc(centre, radius, 0, 2 * cmath.pi)))
        self._elements.append(
            f'<circle cx="{centre.real:.2f}" cy="{centre.imag:.2f}" r="{radius:.2f}" '
            f'fill="{_FILLS[fill]}" {_STROKES[stroke]}/>'
        )

    def head(self, tip: complex, along: complex, size: float = 7, *, filled: bool = True) -> None:
        back, side = tip - size * along, 0.3 * size * along * 1j
        self.path(
            [tip, back + side, back - side],
            "thin" if filled else "solid",
            "black" if filled else "white",
        )

    def label(self, at: complex, toward: complex, text: RichText) -> None:
        """Labels are placed last, when every line is known."""
        if text:
            self._labels.append((at, toward, Lettering(text)))

    def svg(self) -> str:
        segments = np.array(self._segments or [(0j, 0j)])
        boxes: list[tuple[complex, complex]] = []
        texts = []
        for at, toward, lettering in self._labels:
            size = complex(lettering.width, HEIGHT)
            corner, leader = _free_place(at, toward, size, segments, np.array(boxes).reshape(-1, 2))
            boxes.append((corner, corner + size))
            texts.append(lettering.svg(corner.real, corner.imag))
            if leader:
                self.path(leader, "thin")
                segments = np.vstack([segments, [leader]])
        points = np.concatenate([segments.ravel(), np.array(boxes).ravel()])
        left, top = points.real.min() - 3, points.imag.min() - 3
        width, height = points.real.max() + 3 - left, points.imag.max() + 3 - top
        shrink = min(1, WIDEST / width)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * shrink:.1f}pt" '
            f'height="{height * shrink:.1f}pt" '
            f'viewBox="{left:.1f} {top:.1f} {width:.1f} {height:.1f}">'
            f'<g stroke="#000" stroke-linejoin="round">{"".join(self._elements)}</g>'
            f'<g font-family="{TEXT_FAMILIES}">{"".join(texts)}</g></svg>'
        )


def arc(centre: complex, radius: float, start: float, end: float) -> list[complex]:
    return [centre + cmath.rect(radius, start + (end - start) * step / 24) for step in range(25)]


def _free_place(
    at: complex, toward: complex, size: complex, segments: Any, boxes: Any
) -> tuple[complex, list[complex]]:
    """The top left corner for a label, and a leader line if it had to go far."""
    best: tuple[float, complex, list[complex]] | None = None
    for distance in _DISTANCES:
        for turn in _TURNS:
            way = toward * cmath.rect(1, turn * cmath.pi / 6)
            edge = at + distance * way
            # The side or corner of the label that faces the point lies at `edge`.
            facing = way / max(abs(way.real), abs(way.imag))
            corner = (
                edge + complex((facing.real - 1) * size.real, (facing.imag - 1) * size.imag) / 2
            )
            low, high = corner - (1 + 0.5j), corner + size + (1 + 0.5j)
            cost = distance + 2.0 * abs(turn) + 1000 * _overlaps(low, high, boxes)
            if best is None or cost < best[0]:
                cost += 60 * _crossings(low, high, segments)
                if best is None or cost < best[0]:
                    best = cost, corner, [at, edge] if distance > _NEEDS_LEADER else []
        if best and best[0] <= distance + 4:
            break
    assert best
    return best[1], best[2]


def _overlaps(low: complex, high: complex, boxes: Any) -> int:
    lows, highs = boxes[:, 0], boxes[:, 1]
    across = (lows.real < high.real) & (highs.real > low.real)
    return int(np.sum(across & (lows.imag < high.imag) & (highs.imag > low.imag)))


def _crossings(low: complex, high: complex, segments: Any) -> int:
    """How many segments touch the box, by the separating axis test."""
    half = (high - low) / 2
    middle = (segments[:, 0] + segments[:, 1]) / 2 - (low + half)
    reach = (segments[:, 1] - segments[:, 0]) / 2
    apart = (abs(middle.real) > half.real + abs(reach.real)) | (
        abs(middle.imag) > half.imag + abs(reach.imag)
    )
    sideways = abs((middle * reach.conjugate()).imag)
    apart |= sideways > half.real * abs(reach.imag) + half.imag * abs(reach.real)
    return int(np.sum(~apart))
