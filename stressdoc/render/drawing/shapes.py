"""How each shape of a drawing looks on the page."""

import cmath
from collections.abc import Callable, Iterator

from stressdoc.calc.exhibits import (
    Arrow,
    Circle,
    Dimension,
    Dot,
    Drawing,
    Label,
    Line,
    Moment,
    Point,
    Polygon,
    Shape,
    Support,
)
from stressdoc.render.drawing.canvas import Canvas, arc

_GEOMETRY_WIDTH = 310.0
_ARROW = 34.0
_MOMENT_RADIUS = 14.0
Place = Callable[[Point], complex]


def drawing_svg(drawing: Drawing) -> str:
    points = [point for shape in drawing.shapes for point in _extent(shape)] or [(0.0, 0.0)]
    xs, ys = zip(*points, strict=True)
    left, bottom = min(xs), min(ys)
    scale = 1 / (max((max(xs) - left) / _GEOMETRY_WIDTH, (max(ys) - bottom) / drawing.height) or 1)
    canvas = Canvas()
    for shape in drawing.shapes:
        _draw(
            shape, canvas, lambda point: scale * complex(point[0] - left, bottom - point[1]), scale
        )
    return canvas.svg()


def _extent(shape: Shape) -> Iterator[Point]:
    if isinstance(shape, Line | Polygon):
        yield from shape.points
    elif isinstance(shape, Circle):
        (x, y), radius = shape.centre, shape.radius
        yield from ((x - radius, y - radius), (x + radius, y + radius))
    elif isinstance(shape, Dimension):
        yield from (shape.start, shape.end)
    else:
        yield shape.at


def _way(direction: Point) -> complex:
    return cmath.rect(1, cmath.phase(complex(direction[0], -direction[1])))


def _draw(shape: Shape, canvas: Canvas, place: Place, scale: float) -> None:
    match shape:
        case Line():
            canvas.path([place(point) for point in shape.points], shape.stroke)
        case Polygon():
            canvas.path([place(point) for point in shape.points], shape.stroke, shape.fill)
        case Circle():
            canvas.circle(place(shape.centre), shape.radius * scale, shape.stroke, shape.fill)
        case Dot():
            canvas.circle(place(shape.at), 2.2, "solid", shape.fill)
            canvas.label(place(shape.at), _way((1, 1)), shape.label)
        case Label():
            canvas.label(place(shape.at), _way(shape.toward), shape.text)
        case Arrow():
            _arrow(shape, canvas, place(shape.at))
        case Moment():
            _moment(shape, canvas, place(shape.at))
        case Dimension():
            _dimension(shape, canvas, place(shape.start), place(shape.end))
        case Support():
            _support(shape, canvas, place(shape.at))


def _arrow(arrow: Arrow, canvas: Canvas, at: complex) -> None:
    along, length = _way(arrow.direction), max(_ARROW * arrow.size, 8)
    tail = at - length * along if arrow.pushes else at
    tip = tail + length * along
    canvas.path([tail, tip - 6 * along], "solid" if arrow.reaction else "thick")
    canvas.head(tip, along, 8, filled=not arrow.reaction)
    canvas.label(*((tail, -along) if arrow.pushes else (tip, along)), arrow.label)


def _moment(moment: Moment, canvas: Canvas, at: complex) -> None:
    sweep = arc(at, _MOMENT_RADIUS, 0.6, -3.7)[:: 1 if moment.anticlockwise else -1]
    canvas.path(sweep[:-2], "solid" if moment.reaction else "thick")
    along = (sweep[-1] - sweep[-4]) / abs(sweep[-1] - sweep[-4])
    canvas.head(sweep[-1], along, filled=not moment.reaction)
    canvas.label(at - _MOMENT_RADIUS * 1j, -1j, moment.label)


def _dimension(dimension: Dimension, canvas: Canvas, start: complex, end: complex) -> None:
    along = cmath.rect(1, cmath.phase(end - start))
    outward = -1j * along * (1 if dimension.offset >= 0 else -1)
    shift = abs(dimension.offset) * outward
    for point in (start, end) if abs(shift) > 2 else ():
        canvas.path([point + 2 * outward, point + shift + 3 * outward], "thin")
    # Where the heads would not fit between the extension lines, they point in from outside.
    inside = 1 if abs(end - start) > 14 else -1
    overshoot = 9 * along * (inside < 0)
    canvas.path([start + shift - overshoot, end + shift + overshoot], "thin")
    canvas.head(start + shift, -along * inside, 5)
    canvas.head(end + shift, along * inside, 5)
    canvas.label((start + end) / 2 + shift, outward, dimension.label)


def _support(support: Support, canvas: Canvas, at: complex) -> None:
    down = _way(support.direction)
    side, ground = down * 1j, at
    if support.kind != "fixed":
        ground = at + 10 * down
        canvas.path([at, ground + 6 * side, ground - 6 * side], "solid", "white")
    if support.kind == "roller":
        for offset in (-3.2, 3.2):
            canvas.circle(ground + 1.7 * down + offset * side, 1.7, "thin", "white")
        ground += 3.4 * down
    canvas.path([ground - 10 * side, ground + 10 * side])
    for offset in range(-10, 8, 4):
        canvas.path([ground + offset * side, ground + (offset + 3.5) * side + 3.5 * down], "thin")
