"""How each shape of a drawing looks on the page."""

import cmath
from collections.abc import Callable, Iterator

from stressdoc.calc.exhibits import (
    Arrow,
    Circle,
    Dimension,
    Dot,
    Drawing,
    Key,
    Label,
    Line,
    Moment,
    Point,
    Polygon,
    Shape,
    Spread,
    Support,
)
from stressdoc.render.drawing.canvas import Canvas, arc

_GEOMETRY_WIDTH = 310.0
_ARROW = 34.0
_SPREAD, _SPREAD_PITCH = 20.0, 13.0
_KEY_ARROW = 22.0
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
    for shape in drawing.shapes:
        if isinstance(shape, Key):
            _key(shape, canvas, scale)
    return canvas.svg()


def _extent(shape: Shape) -> Iterator[Point]:
    if isinstance(shape, Line | Polygon):
        yield from shape.points
    elif isinstance(shape, Circle):
        (x, y), radius = shape.centre, shape.radius
        yield from ((x - radius, y - radius), (x + radius, y + radius))
    elif isinstance(shape, Dimension | Spread):
        yield from (shape.start, shape.end)
    elif not isinstance(shape, Key):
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
            along = scale * complex(*shape.along).conjugate() if shape.along else 0
            canvas.label(place(shape.at), _way(shape.toward), shape.text, along)
        case Spread():
            _spread(shape, canvas, place(shape.start), place(shape.end))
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
    tail = at - (length + arrow.gap) * along if arrow.pushes else at + arrow.gap * along
    tip = tail + length * along
    canvas.path([tail, tip - 6 * along], "solid" if arrow.reaction else "thick")
    canvas.head(tip, along, 8, filled=not arrow.reaction)
    if arrow.double:
        canvas.head(tip - 6 * along, along, 8, filled=not arrow.reaction)
    canvas.label(*((tail, -along) if arrow.pushes else (tip, along)), arrow.label)


def _spread(spread: Spread, canvas: Canvas, start: complex, end: complex) -> None:
    first, last = (_SPREAD * complex(*load).conjugate() for load in (spread.first, spread.last))
    way, greater = cmath.rect(1, cmath.phase(end - start)), max(first, last, key=abs)
    # A load along its line is drawn beside it, as arrows in file.
    in_line = abs((greater / way).imag) < 0.3 * abs(greater)
    aside = -6j * way if in_line else -2 * cmath.rect(1, cmath.phase(greater))
    count = max(round(abs(end - start) / (1.3 * _SPREAD if in_line else _SPREAD_PITCH)), 2)
    for step in range(in_line, count + 1 - in_line):
        tip = start + (end - start) * step / count + aside
        load = first + (last - first) * step / count
        if abs(load) > 1:
            canvas.path([tip - load, tip], "thin")
            canvas.head(tip, load / abs(load), min(4.5, abs(load)))
    if not in_line:
        canvas.path([start + aside - first, end + aside - last], "thin")
    middle = (start + end) / 2 + aside - (0 if in_line else (first + last) / 2)
    canvas.label(middle, aside / abs(aside), spread.label)


def _key(key: Key, canvas: Canvas, scale: float) -> None:
    """Under the finished drawing, where nothing else can be."""
    canvas.place_labels()
    low, high = canvas.bounds()
    origin = complex(low.real + 8, high.imag + _KEY_ARROW + 16)
    if high.real - low.real < 300:  # a narrow drawing leaves room at its side
        origin = complex(high.real + 40, high.imag - 30)
    for direction, name in key.axes:
        tip = origin + _KEY_ARROW * complex(*direction).conjugate()
        canvas.path([origin, tip], "thin")
        canvas.head(tip, _way(direction), 4.5)
        canvas.label(tip, _way(direction), name)
    if key.length:
        start = origin + (60 if origin.imag > high.imag else -8 + 30j)
        end = start + key.length * scale
        canvas.path([start - 3j, start, end, end - 3j])
        canvas.label((start + end) / 2, -1j, key.label)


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
    if support.kind == "slider":
        canvas.path([at - 7 * side, at + 7 * side], "thick")
        ground = at + down
    elif support.kind != "fixed":
        ground = at + 10 * down
        canvas.path([at, ground + 6 * side, ground - 6 * side], "solid", "white")
    if support.kind in ("roller", "slider"):
        for offset in (-3.2, 3.2):
            canvas.circle(ground + 1.7 * down + offset * side, 1.7, "thin", "white")
        ground += 3.4 * down
    canvas.path([ground - 10 * side, ground + 10 * side])
    for offset in range(-10, 8, 4):
        canvas.path([ground + offset * side, ground + (offset + 3.5) * side + 3.5 * down], "thin")
