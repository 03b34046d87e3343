"""Drawings that several joint solvers share."""

from collections.abc import Callable, Iterable, Sequence

from stressdoc.calc.exhibits import Exhibit, Fill
from stressdoc.calc.values import Entries
from stressdoc.solvers import Arrow, Case, Dimension, Drawing, Line, Polygon, Shape, Working
from stressdoc.source.inlines import RichText, Symbol


def sketch(w: Working, shown: str, draw: Callable[[Case], Iterable[Exhibit]]) -> None:
    """Print a drawing once, or for each critical case if a value that it shows varies."""
    values = [w.value(name) for name in shown.split() if w.given(name)]
    if any(isinstance(value, Entries) and value.is_vector for value in values):
        w.per_case(draw)
    else:
        for exhibit in draw(Case(w, 0)):
            w.show(exhibit)


def box(left: float, right: float, low: float, high: float, fill: Fill = "light") -> Polygon:
    return Polygon(((left, low), (right, low), (right, high), (left, high)), fill)


def stated(case: Case, name: str) -> RichText:
    """`name = value`, as a label."""
    return Symbol(name), f" = {case.format(name)}"


def fastener_section(
    w: Working, case: Case, sheets: Sequence[tuple[float, RichText]], countersink: float = 0
) -> Drawing:
    """One fastener of diameter `D` through two or three sheets: each a thickness and its label."""
    D = case.number("D", "mm")
    stack = sum(thickness for thickness, _ in sheets)
    end, tail, top = 2 * D, max(5 * D, 1.5 * stack), 0.0
    shapes: list[Shape] = []
    for place, (thickness, label) in enumerate(sheets):
        side, bottom = (1 if place == 1 else -1), top - thickness
        shapes.append(box(-side * end, side * tail, bottom, top, "dark" if side > 0 else "light"))
        load = w.say("`P`/2") if len(sheets) == 3 and side < 0 else w.say("`P`")
        shapes.append(Arrow((side * tail, top - thickness / 2), (side, 0), load, reaction=side < 0))
        if label:
            x = side * (end + tail) / 2
            shapes.append(Dimension((x, bottom), (x, top), label, 0))
        top = bottom
    r, head, high = D / 2, 0.85 * D, 0.4 * D
    if countersink:
        upper = [(head, 0.0), (r, -min(countersink, stack))]
    else:
        upper = [(head, high), (head, 0.0), (r, 0.0)]
    half = [*upper, (r, -stack), (head, -stack), (head, -stack - high)]
    shapes += [
        Polygon((*half, *((-x, y) for x, y in reversed(half))), "white"),
        Line(((0, 1.5 * high), (0, -stack - 1.5 * high)), "centre"),
        Dimension((-r, -stack - high), (r, -stack - high), stated(case, "D"), -14),
    ]
    caption = w.say("Section through the fastener. Only the dimensioned sizes are to scale.")
    return Drawing(caption, tuple(shapes), free_body=True, height=60)


def upright_bolt(d: float, shank: float, thread: float, nut: float) -> list[Shape]:
    """A bolt that hangs from y = 0, with `thread` down to the middle of its nut."""
    r, middle = d / 2, -shank - thread
    tip = middle - nut / 2 - 0.3 * d
    return [
        box(-r, r, -shank, 0, "white"),
        box(-0.9 * r, 0.9 * r, tip, -shank, "white"),
        *(Line(((x, -shank), (x, tip)), "thin") for x in (-0.72 * r, 0.72 * r)),
        box(-0.8 * d, 0.8 * d, 0, 0.6 * d, "dark"),
        box(-0.8 * d, 0.8 * d, middle - nut / 2, middle + nut / 2, "dark"),
        Line(((0, 0.8 * d), (0, tip - 0.2 * d)), "centre"),
    ]
