"""The elastic distribution of an eccentric load over a pattern of bolts."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from stressdoc.calc.exhibits import Exhibit
from stressdoc.calc.values import Grid, Quantity, align, need_number
from stressdoc.solvers import (
    Arrow,
    Case,
    Dot,
    Drawing,
    Input,
    Moment,
    Polygon,
    Result,
    Shape,
    Working,
    solver,
)
from stressdoc.solvers.items import refuse_items_as_cases
from stressdoc.solvers.joints.lists import (
    column,
    in_case,
    listing,
    put_list,
    rows_to_print,
    without_dust,
)
from stressdoc.solvers.joints.sketches import box

_MOST_LABELLED = 16


@solver(
    title="Bolt group under an eccentric load (elastic method)",
    version=1,
    inputs=[
        Input("x", "mm", "Position of each bolt along `x`", rule="any", is_list=True),
        Input("y", "mm", "Position of each bolt along `y`", rule="any", is_list=True),
        Input("F_x", "N", "Force along `x`, at the centroid", "0 N", "any"),
        Input("F_y", "N", "Force along `y`, at the centroid", "0 N", "any"),
        Input("M", "N*mm", "Moment about the centroid, anticlockwise positive", rule="any"),
        Input("areas", "mm^2", "Shear area of each bolt, if they differ", "none", is_list=True),
    ],
    results=[
        Result("loads", "Resultant load on each bolt"),
        Result("P_max", "The largest of them. With unequal bolts, check each one's load"),
        Result("x_c", "Centroid"),
        Result("y_c", "Centroid"),
    ],
    assumptions=[
        "The classical elastic method: rigid plates, and bolts as stiff as their areas, "
        "with no clearance or friction."
    ],
    limits=["Two or more bolts, at different places, loaded in the plane of the joint."],
    example="""
        G = bolt_group(x=[0, 150, 150, 0] mm, y=[0, 0, 120, 120] mm,
                       F_x=0 kN, F_y=-16 kN, M=-16 kN * 425 mm)
        MS = margin(30 kN, G.P_max, factor=1.15, mode="Bolt shear")
    """,
)
def bolt_group(w: Working) -> None:
    """The shear load on each bolt of a pattern, from a force and a moment in its plane."""
    pattern, x, y, weights = _pattern(w)
    if w.given("areas"):
        w.let("A = sum(areas)", "Total area")
        w.let("x_c = sum(areas * x) / A", "Centroid")
        w.let("y_c = sum(areas * y) / A", "Centroid")
        w.let("J = sum(areas * ((x - x_c)^2 + (y - y_c)^2))", "Polar moment of the pattern")
    else:
        w.let("x_c = mean(x)", "Centroid")
        w.let("y_c = mean(y)", "Centroid")
        w.let("J = sum((x - x_c)^2 + (y - y_c)^2)", "Polar moment of the pattern")
    centroid = w.number("x_c", "mm"), w.number("y_c", "mm")
    dx, dy = (without_dust(z - c, np.ptp(z)) for z, c in zip((x, y), centroid, strict=True))
    F_x, F_y, M = np.broadcast_arrays(
        w.number("F_x", "N"), w.number("F_y", "N"), w.number("M", "N*mm")
    )
    direct, twist = weights / weights.sum(), weights / (weights @ (dx**2 + dy**2))
    outer = np.multiply.outer
    P_x, P_y = outer(direct, F_x) - outer(twist * dy, M), outer(direct, F_y) + outer(twist * dx, M)
    scale = np.hypot(P_x, P_y).max(axis=0)
    P_x, P_y = without_dust(P_x, scale), without_dust(P_y, scale)
    loads = np.hypot(P_x, P_y)
    names = pattern.labels.names if pattern.labels else [str(at + 1) for at in range(len(x))]

    def exhibits(case: Case) -> Iterator[Exhibit]:
        along_x, along_y, own = (in_case(part, case) for part in (P_x, P_y, loads))
        rows = rows_to_print(own)
        bolts = [(names[i], (x[i], y[i]), (along_x[i], along_y[i])) for i in rows]
        yield _draw(w, case, bolts, centroid)
        columns = [
            (w.say("Bolt"), [names[row] for row in rows]),
            column(w, w.say("`x` − `x_c`"), dx[rows], "mm"),
            column(w, w.say("`y` − `y_c`"), dy[rows], "mm"),
            column(w, w.say("`P_x`"), along_x[rows], "N"),
            column(w, w.say("`P_y`"), along_y[rows], "N"),
            column(w, w.say("Load"), own[rows], "N"),
        ]
        yield listing(w, w.say("The load on each bolt."), columns, own[rows], len(own))

    w.per_case(exhibits)
    put_list(w, "loads", loads, "N", "Resultant load on each bolt", pattern.labels)
    worst = np.argmax(loads >= scale * (1 - 1e-12), axis=0)
    _print_worst(w, dx[worst], dy[worst], weights[worst], len(x))
    moments = dx @ P_y - dy @ P_x
    for name, total, unit, size, note in (
        ("Sigma_x", P_x.sum(axis=0), "N", 1, "Equilibrium: the sum of `P_x`, against `F_x`"),
        ("Sigma_y", P_y.sum(axis=0), "N", 1, "Equilibrium: the sum of `P_y`, against `F_y`"),
        (
            "Sigma_M",
            moments,
            "N*mm",
            np.hypot(dx, dy).max(),
            "Equilibrium: their moment, against `M`",
        ),
    ):
        w.put(name, without_dust(total, scale * size), unit, note, depends=["loads"])


def _pattern(w: Working) -> tuple[Quantity, Any, Any, Any]:
    """The list `x`, then positions in mm and areas in mm², all in its order."""
    refuse_items_as_cases(w, ("x", "y", "areas"), "give the whole group's load, at its centroid")
    lists = []
    for name in filter(w.given, ("x", "y", "areas")):
        value = w.value(name)
        if isinstance(value, Grid) or np.size(need_number(value, name).data) < 2:
            message = f"`{name}` must list two or more bolts, the same in every case"
            w.refuse(message, "give one entry a bolt, as in x=[0, 40, 80] mm", about=name)
        numbers = need_number(value, name)
        lists.append(Quantity(numbers.base, numbers.labels))
    (x, y, *areas), _ = align(lists)
    places, counts = np.unique(np.round([x, y], 9) + 0.0, axis=1, return_counts=True)
    if counts.max() > 1:
        where = ", ".join(w.format(z, "mm") for z in places[:, counts.argmax()])
        w.refuse(f"two bolts are at the same place ({where})", "check `x` and `y`", about="x")
    return lists[0], x, y, areas[0] if areas else np.ones(len(x))


def _print_worst(w: Working, dx: Any, dy: Any, area: Any, count: int) -> None:
    note = "The most loaded bolt, from the centroid"
    w.put("Delta_x", dx, "mm", note, depends=["x", "x_c", "loads"])
    w.put("Delta_y", dy, "mm", note, depends=["y", "y_c", "loads"])
    along_x, along_y = f"F_x / {count} - M * Delta_y / J", f"F_y / {count} + M * Delta_x / J"
    if w.given("areas"):
        w.put("A_i", area, "mm^2", "Its area", depends=["areas", "loads"])
        along_x = "A_i * (F_x / A - M * Delta_y / J)"
        along_y = "A_i * (F_y / A + M * Delta_x / J)"
    w.let(f"P_x = {along_x}", "Its load along `x`")
    w.let(f"P_y = {along_y}", "Its load along `y`")
    w.let("P_max = sqrt(P_x^2 + P_y^2)", "The largest bolt load")


def _draw(w: Working, case: Case, bolts: list[Any], centroid: tuple[float, float]) -> Drawing:
    places = np.array([place for _, place, _ in bolts])
    border = 0.2 * np.ptp(places, axis=0).max()
    (left, low), (right, high) = places.min(axis=0) - border, places.max(axis=0) + border
    shapes: list[Shape] = [Polygon(box(left, right, low, high).points, "none", "thin")]
    largest, is_sparse = max(np.hypot(*load) for *_, load in bolts), len(bolts) <= _MOST_LABELLED
    for name, place, load in bolts:
        size = np.hypot(*load)
        shapes.append(Dot(place, (name,) if is_sparse else ()))
        if size:
            label = (w.format(size, "N"),) if is_sparse else ()
            direction = (load[0] / size, load[1] / size)
            shapes.append(Arrow(place, direction, label, size=0.3 + 0.7 * size / largest))
    shapes.append(Dot(centroid, fill="black"))
    for name, (along_x, along_y) in (("F_x", (1, 0)), ("F_y", (0, 1))):
        if force := case.number(name, "N"):
            direction = (np.sign(force) * along_x, np.sign(force) * along_y)
            shapes.append(Arrow(centroid, direction, (w.format(abs(force), "N"),)))
    if M := case.number("M", "N*mm"):
        shapes.append(Moment(centroid, M > 0, (w.format(abs(M), "N*mm"),)))
    caption = w.say("The load at the centroid, and each bolt's part of it. `x` is right, `y` up.")
    return Drawing(caption, tuple(shapes), free_body=True, height=190)
