"""A sketch of the lap joint with its loads or walls."""

from collections.abc import Iterator

from stressdoc.solvers import Arrow, Case, Dimension, Drawing, Label, Shape, Support, Working
from stressdoc.solvers.joints.sketches import box, stated

_OVERLAP, _SPAN, _PLATE, _LAYER = 10.0, 7.0, 0.7, 0.12


def draw_joint(w: Working, case: Case, restraint: str) -> Iterator[Drawing]:
    top, far, middle = _LAYER + _PLATE, _OVERLAP + _SPAN, _LAYER + _PLATE / 2
    left, right = (0.0, far) if restraint == "one" else (-_SPAN, _OVERLAP)
    shapes: list[Shape] = [
        box(0, far, _LAYER, top),
        box(left, right, -top, -_LAYER, "dark"),
        box(0, _OVERLAP, -_LAYER, _LAYER, "black"),
        Dimension((0, top), (_OVERLAP, top), stated(case, "l"), 26),
        Label((_OVERLAP / 2, top), (*w.say("Plate 1"), ", ", *stated(case, "t_1"))),
        Label((_OVERLAP / 2, -top), (*w.say("Plate 2"), ", ", *stated(case, "t_2")), (0, -1)),
        Label((0, top), w.say("`x` = 0"), (-1, 1)),
    ]
    end, outward = (far, 1.0) if restraint == "one" else (-_SPAN, -1.0)
    if restraint != "free":
        span_2 = (far, _OVERLAP) if restraint == "one" else (0.0, -_SPAN)
        shapes += [
            Support((far, middle), "fixed", (1, 0)),
            Support((end, -middle), "fixed", (outward, 0)),
            Dimension((_OVERLAP, top), (far, top), stated(case, "l_1"), 26),
            Dimension((span_2[0], -top), (span_2[1], -top), stated(case, "l_2"), 26),
        ]
    elif w.given("P"):
        shapes += [
            Arrow((far, middle), (1, 0), stated(case, "P")),
            Arrow((end, -middle), (-1, 0), w.say("`P`"), reaction=True),
        ]
    yield Drawing(w.say("The joint. Not to scale."), tuple(shapes), restraint == "free", 24)
