"""The balance of the forces and moments on a body."""

from collections.abc import Iterator, Sequence

import numpy as np

from stressdoc.solvers import (
    Case,
    Dot,
    Drawing,
    Input,
    Line,
    Listing,
    Polygon,
    Result,
    Shape,
    Working,
    solver,
)
from stressdoc.solvers.members.sketch import MOST_LABELS, Sketch, clearest_view
from stressdoc.solvers.members.tables import (
    Array,
    Columns,
    number_columns,
    run_over_cases,
    without_dust,
)

_FORCES, _MOMENTS = ("F_x", "F_y", "F_z"), ("M_x", "M_y", "M_z")


@solver(
    title="Balance of a free body",
    version=1,
    inputs=[
        Input("forces", "table", "Loads and reactions, at their points"),
        Input("tolerance", "", "What may be left over, as a share of the largest term", "0.1 %"),
        Input("waiver", "text", "Reason for accepting a body that does not balance", "none"),
    ],
    results=[
        *(Result(name, f"Sum of the forces along `{name[-1]}`") for name in _FORCES),
        *(
            Result(name, f"Sum of the moments about `{name[-1]}`, at the centroid")
            for name in _MOMENTS
        ),
    ],
    assumptions=["Right-handed axes. Moments are taken about the centroid of the points."],
    example="""
        forces = table(name=["Hinge", "Actuator", "Air load"],
                       x=[0, 150, 600] mm, y=[0, -80, 0] mm,
                       F_x=[-1500, 1500, 0] N, F_y=[-1600, 2400, -800] N)
        B = free_body(forces)
    """,
)
def free_body(w: Working) -> None:
    """Sums the loads on a body and draws it. Forces or moments that do not balance fail the run.

    The table has a point (`x`, `y`, `z`) and any of `F_x`, `F_y`, `F_z`, `M_x`, `M_y`, `M_z`; a
    column left out is zero. It may also have a column of names, and `case`.
    """
    w.scalar("tolerance")
    w.limit("tolerance < 1", "the tolerance must be below 1", "write 0.5 %", about="tolerance")
    table = Columns(w, "forces", (), ("case", "x", "y", "z", *_FORCES, *_MOMENTS))
    table.need_any((*_FORCES, *_MOMENTS))
    if not any(axis in table for axis in "xyz"):
        table.refuse("there are no points", "give the columns x, y and, in space, z")
    cases = run_over_cases(w, table)
    owners = table.positions("case", cases, "case") if cases else np.zeros(len(table), np.intp)
    points, forces = table.vectors("xyz", "mm"), table.vectors(_FORCES, "N")
    couples = table.vectors(_MOMENTS, "N*mm")

    def by_case(combine: np.ufunc, rows: Array) -> Array:
        total = np.zeros((owners.max() + 1, *rows.shape[1:]))
        combine.at(total, owners, rows)
        return total

    centroids = by_case(np.add, points) / np.bincount(owners)[:, None]
    arms = without_dust(points - centroids[owners], 1e-3 * abs(points).max())
    moments = couples + np.cross(arms, forces)
    products = abs(arms[:, :, None] * forces[:, None, :])[:, ~np.eye(3, dtype=bool)]
    largest_force = by_case(np.maximum, abs(forces).max(axis=1))
    largest_moment = by_case(np.maximum, np.hstack([products, abs(couples)]).max(axis=1))
    force_sums = without_dust(by_case(np.add, forces), largest_force[:, None])
    moment_sums = without_dust(by_case(np.add, moments), largest_moment[:, None])
    names = np.array(table.row_names(), dtype=object)

    def exhibits(case: Case) -> Iterator[Drawing | Listing]:
        at, rows = case.position, owners == case.position
        yield _drawing(w, names[rows], points[rows], forces[rows], couples[rows])
        loads = np.hstack([forces[rows], without_dust(moments[rows], largest_moment[at])])
        sums = np.hstack([force_sums[at], moment_sums[at]])
        yield _balance(w, names[rows], np.vstack([points[rows], centroids[at]]), loads, sums)

    w.per_case(exhibits)
    own = slice(None) if cases else 0
    for axis in range(3):
        w.put(_FORCES[axis], force_sums[own, axis], "N", "Sum of the forces")
    for axis in range(3):
        w.put(_MOMENTS[axis], moment_sums[own, axis], "N*mm", "Sum of the moments")
    w.put("F_term", largest_force[own], "N", "Largest term")
    w.put("M_term", largest_moment[own], "N*mm", "Largest term")
    w.require(
        "F_balance = max(abs(F_x), abs(F_y), abs(F_z)) <= tolerance * F_term", "The forces balance"
    )
    w.require(
        "M_balance = max(abs(M_x), abs(M_y), abs(M_z)) <= tolerance * M_term", "The moments balance"
    )


def _balance(w: Working, names: Array, points: Array, loads: Array, sums: Array) -> Listing:
    """The last of `points` is the centroid. Columns of nothing but zeros are left out."""
    numbers = np.hstack([points, np.vstack([loads, sums])])
    units = ["mm"] * 3 + ["N"] * 3 + ["N*mm"] * 3
    symbols = zip(("x", "y", "z", *_FORCES, *_MOMENTS), numbers.T, units, strict=True)
    headings, cells = number_columns(w, {s: (n, unit) for s, n, unit in symbols if n.any()})
    first = [name or str(row + 1) for row, name in enumerate(names)]
    first.append(w.say.plain("Sum, at the centroid"))
    caption = w.say("The balance. Each row's moment includes that of its force about the centroid.")
    rows = tuple(zip(first, *cells, strict=True))
    return Listing(caption, (w.say("Load"), *headings), rows, (len(names),))


def _drawing(w: Working, names: Array, points: Array, forces: Array, couples: Array) -> Drawing:
    normal = next((axis for axis in (2, 1, 0) if _is_plane(axis, points, forces, couples)), None)
    if normal is None:
        arrows = np.vstack([forces, couples])
        view = clearest_view(points, np.empty((0, 2)), arrows[arrows.any(axis=1)])
    else:
        view = np.delete(np.eye(3), normal, axis=0)
    sketch, labelled = Sketch(w, points, view), len(points) <= MOST_LABELS
    outline = _outline(sketch.flat)
    sketch.shapes += _body([sketch.at(corner) for corner in outline])
    if len(outline) > 1:
        sketch.join(np.column_stack([outline, np.roll(outline, 1)]))
    for row, name in enumerate(names):
        if normal is None:
            sketch.moment_vector(row, couples[row], label=labelled)
        else:
            sketch.moment(row, couples[row] @ np.cross(*view), label=labelled)
        sketch.force(row, forces[row], label=labelled)
        sketch.shapes.append(Dot(sketch.at(row), (name,) * (labelled and bool(name))))
    caption = w.say("Free body. The points are to scale; the outline only joins them.")
    if normal is None:
        caption += w.say(" Depth is foreshortened. Brackets hold `x`, `y` and `z` components.")
        caption += w.say(" A moment has two heads.")
    return Drawing(caption, sketch.finished(), free_body=True, height=150)


def _is_plane(normal: int, points: Array, forces: Array, couples: Array) -> bool:
    leaves = forces[:, normal].any() or np.delete(couples, normal, axis=1).any()
    return not (leaves or np.ptp(points[:, normal]))


def _outline(flat: Array) -> list[int]:
    """The corners of the convex hull; for points in a line, its two ends."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        return list(ConvexHull(flat).vertices)
    except QhullError:
        along = flat[:, np.argmax(np.ptp(flat, axis=0))]
        return list(dict.fromkeys([int(along.argmin()), int(along.argmax())]))


def _body(corners: Sequence[tuple[float, float]]) -> list[Shape]:
    if len(corners) > 2:
        return [Polygon(tuple(corners), "light", "thin")]
    return [Line(tuple(corners))] if len(corners) == 2 else []
