"""An SVG canvas in page points, y downward. Points are complex numbers."""

import cmath
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from stressdoc.calc.exhibits import Fill, Stroke
from stressdoc.render.drawing.lettering import HEIGHT, Lettering
from stressdoc.render.drawing.placing import Obstacles
from stressdoc.render.fonts import TEXT_FAMILIES
from stressdoc.source.inlines import RichText

WIDEST = 440.0
_STROKES = {
    "solid": 'stroke-width="0.8"',
    "thick": 'stroke-width="1.7"',
    "heavy": 'stroke-width="3"',
    "thin": 'stroke-width="0.4"',
    "dashed": 'stroke-width="0.8" stroke-dasharray="4 2.5"',
    "centre": 'stroke-width="0.35" stroke-dasharray="9 2 1.5 2"',
}
_FILLS = {"none": "none", "white": "#fff", "light": "#ececec", "dark": "#bdbdbd", "black": "#000"}


class Canvas:
    def __init__(self) -> None:
        self._elements: list[str] = []
        self._segments: list[tuple[complex, complex]] = []
        self._labels: list[tuple[complex, complex, complex, Lettering]] = []
        self._boxes: list[tuple[complex, complex]] = []
        self._texts: list[str] = []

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

    def label(self, at: complex, toward: complex, text: RichText, along: complex = 0) -> None:
        """Labels are placed later, when every line is known."""
        if text:
            self._labels.append((at, toward, along, Lettering(text)))

    def place_labels(self) -> None:
        obstacles = Obstacles(self._segments, self._boxes)
        for at, toward, along, lettering in self._labels:
            size = complex(lettering.width, HEIGHT)
            corner, leader = obstacles.take_place(at, toward, along, size)
            self._boxes.append((corner, corner + size))
            self._texts.append(lettering.svg(corner.real, corner.imag))
            if leader:
                self.path(leader, "thin")
        self._labels.clear()

    def bounds(self) -> tuple[complex, complex]:
        """The top left and bottom right of the lines, and of the labels placed so far."""
        points = np.array([*self._segments, *self._boxes] or [(0j, 0j)])
        return (
            complex(points.real.min(), points.imag.min()),
            complex(points.real.max(), points.imag.max()),
        )

    def svg(self) -> str:
        self.place_labels()
        low, high = self.bounds()
        left, top = low.real - 3, low.imag - 3
        width, height = high.real + 3 - left, high.imag + 3 - top
        shrink = min(1, WIDEST / width)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * shrink:.1f}pt" '
            f'height="{height * shrink:.1f}pt" '
            f'viewBox="{left:.1f} {top:.1f} {width:.1f} {height:.1f}">'
            f'<g stroke="#000" stroke-linejoin="round">{"".join(self._elements)}</g>'
            f'<g font-family="{TEXT_FAMILIES}">{"".join(self._texts)}</g></svg>'
        )


def arc(centre: complex, radius: float, start: float, end: float) -> list[complex]:
    return [centre + cmath.rect(radius, start + (end - start) * step / 24) for step in range(25)]
