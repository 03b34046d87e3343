"""The section of a tension clip, as a free body."""

import numpy as np

from stressdoc.calc.exhibits import Point
from stressdoc.solvers import (
    Arrow,
    Case,
    Dimension,
    Drawing,
    Line,
    Polygon,
    Shape,
    Support,
    Working,
)
from stressdoc.source.inlines import RichText


def clip_drawing(w: Working, case: Case) -> Drawing:
    def size(name: str) -> float:
        return float(case.number(name, "mm")) if w.given(name) else 0.0

    def label(name: str) -> RichText:
        return (*w.say(f"`{name}`"), f" = {case.format(name)}")

    kind, a, b, t = w.text("kind"), size("a"), size("b"), size("t")
    heights = np.atleast_1d(w.number("fasteners", "mm")) if w.given("fasteners") else np.array([])
    top = heights.max() + a / 2 if len(heights) else max(1.3 * b, size("fillet") + t)
    outline = _angle(a + b, top, t, size("bend_radius"), size("fillet"))
    if kind == "tee":
        half = outline[:-2]
        outline = [*half, *((-x, y) for x, y in reversed(half))]
    shapes: list[Shape] = [Polygon(tuple(outline))]
    if kind == "back_to_back":
        shapes.append(Polygon(tuple((-t - x, y) for x, y in outline), "none", "dashed"))
    for side in (1, -1) if kind == "tee" else (1,):
        named = side > 0
        shapes += [
            Line(((side * b, -t), (side * b, t)), "centre"),
            Arrow((side * b, -t / 2), (0, -1), label("P_bolt") * named, reaction=True),
            Arrow((side * (a + b), -t / 2), (0, 1), label("Q") * named, True, 0.55, True),
        ]
    shapes += [Support((-t / 2, height), "roller", (-1, 0)) for height in heights]
    pull = (
        w.say("2`P`, with `P` = {value}", value=case.format("P")) if kind == "tee" else label("P")
    )
    shapes += [
        Arrow((-size("offset"), top), (0, 1), pull),
        Line(((0, -t), (0, top)), "centre"),
        Dimension((0, t / 2), (b, t / 2), label("b"), 30),
        Dimension((b, t / 2), (a + b, t / 2), label("a"), 30),
        Dimension((a + b, t / 2), (a + b, -t / 2), label("t")),
    ]
    if size("offset"):
        shapes.append(Line(((-size("offset"), top), (0, top))))
    caption = w.say("The clip as a free body, to scale but for the top of its leg.")
    return Drawing(caption, tuple(shapes), free_body=True, height=130 if kind == "tee" else 200)


def _angle(toe: float, top: float, t: float, bend: float, fillet: float) -> list[Point]:
    """From under the toe, round the inside of the corner, over the leg and down its back."""

    def corner(centre: float, radius: float) -> list[Point]:
        turns = np.linspace(0, np.pi / 2, 9)
        return [(centre - radius * np.sin(turn), centre - radius * np.cos(turn)) for turn in turns]

    centre = max(bend, fillet, t / 2)
    heel = corner(bend, bend + t / 2)[::-1] if bend else [(-t / 2, -t / 2)]
    inside = corner(centre, centre - t / 2)
    return [(toe, -t / 2), (toe, t / 2), *inside, (t / 2, top), (-t / 2, top), *heel]
