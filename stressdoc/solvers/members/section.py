"""The properties of a cross-section made of rectangles."""

import math

import numpy as np

from stressdoc.solvers import (
    Dimension,
    Dot,
    Drawing,
    Input,
    Label,
    Line,
    Polygon,
    Result,
    Shape,
    Working,
    solver,
)
from stressdoc.solvers.members.sketch import rectangle
from stressdoc.solvers.members.tables import Array, Columns

MAX_RECTANGLES = 2000


@solver(
    title="Section properties",
    version=1,
    inputs=[Input("rectangles", "table", "The rectangles that make up the section")],
    results=[
        Result("A", "Area"),
        Result("x_c", "Centroid, along `x`"),
        Result("y_c", "Centroid, along `y`"),
        Result("I_x", "Second moment about the centroidal axis along `x`"),
        Result("I_y", "Second moment about the centroidal axis along `y`"),
        Result("I_xy", "Product of area about the centroid"),
        Result("I_1", "Greater principal second moment"),
        Result("I_2", "Lesser principal second moment, for a column"),
        Result("angle", "Direction of the axis of `I_1`, from `x` toward `y`"),
        Result("rho_x", "Radius of gyration for `I_x`"),
        Result("rho_y", "Radius of gyration for `I_y`"),
        Result("rho_min", "Least radius of gyration"),
    ],
    assumptions=["One material, by the classical parallel-axis theorem."],
    limits=["The rectangles must not overlap."],
    example="""
        legs = table(b=[3, 27] mm, h=[40, 3] mm, x=[1.5, 16.5] mm, y=[20, 1.5] mm)
        S = section(legs)
        require(S.rho_min >= 5 mm, "The angle is stiff enough")
    """,
)
def section(w: Working) -> None:
    """Area, centroid, second moments and principal axes of a section made of rectangles.

    Each row has a width `b` along x, a height `h` along y, and its centre `x`, `y`.
    """
    parts = Columns(w, "rectangles", ("b", "h", "x", "y"))
    b, h = parts.sizes("b", "mm"), parts.sizes("h", "mm")
    x, y = parts.numbers("x", "mm"), parts.numbers("y", "mm")
    _refuse_overlap(parts, np.array([x, y]), np.array([b, h]))
    for name, numbers, note in (
        ("b", b, "Width"),
        ("h", h, "Height"),
        ("x", x, "Centre"),
        ("y", y, "Centre"),
    ):
        w.put(name, numbers, "mm", note, is_list=True)
    w.let("A_i = b * h", "Area of each rectangle")
    w.let("A = sum(A_i)", "Area")
    w.let("x_c = sum(A_i * x) / A", "Centroid")
    w.let("y_c = sum(A_i * y) / A", "Centroid")
    w.let("I_x = sum(A_i * (h^2 / 12 + (y - y_c)^2))", "Second moment about the centroid")
    w.let("I_y = sum(A_i * (b^2 / 12 + (x - x_c)^2))", "Second moment about the centroid")
    product = "sum(A_i * (x - x_c) * (y - y_c))"
    if w.holds(f"abs({product}) < 1e-12 * (I_x + I_y)"):  # all that is left of symmetry is dust
        w.put("I_xy", 0.0, "mm^4", "Product of area")
    else:
        w.let(f"I_xy = {product}", "Product of area")
    w.let("I_1 = (I_x + I_y) / 2 + sqrt(((I_x - I_y) / 2)^2 + I_xy^2)", "Principal second moment")
    w.let("I_2 = I_x + I_y - I_1", "Principal second moment")
    if w.holds("I_1 == I_2"):
        w.put("angle", 0.0, "deg", "Every axis through the centroid is principal")
    else:
        w.let("angle = atan2(-2 * I_xy, I_x - I_y) / 2", "Direction of axis 1, from `x` toward `y`")
    w.let("rho_x = sqrt(I_x / A)", "Radius of gyration")
    w.let("rho_y = sqrt(I_y / A)", "Radius of gyration")
    w.let("rho_min = sqrt(I_2 / A)", "Least radius of gyration")
    w.show(_drawing(w, np.array([x - b / 2, x + b / 2, y - h / 2, y + h / 2]).T))


def _refuse_overlap(parts: Columns, centres: Array, sizes: Array) -> None:
    if len(parts) > MAX_RECTANGLES:
        parts.refuse(f"a section takes at most {MAX_RECTANGLES} rectangles", "merge some")
    for row in range(1, len(parts)):
        reach = (sizes[:, :row] + sizes[:, [row]]) / 2
        shared = reach - abs(centres[:, :row] - centres[:, [row]])
        # Centres rounded to a few figures may overlap by a sliver that changes nothing.
        sliver = 1e-3 * np.minimum(sizes[:, :row], sizes[:, [row]])
        if np.any(clash := np.all(shared > sliver, axis=0)):
            message = f"rectangles {np.argmax(clash) + 1} and {row + 1} overlap"
            parts.refuse(message, "`x` and `y` are centres; a corner belongs to one leg only")


def _drawing(w: Working, boxes: Array) -> Drawing:
    left, low = boxes[:, 0].min(), boxes[:, 2].min()
    right, high = boxes[:, 1].max(), boxes[:, 3].max()
    x_c, y_c, angle = w.scalar("x_c", "mm"), w.scalar("y_c", "mm"), w.scalar("angle", "rad")
    shapes: list[Shape] = [Polygon(rectangle(*box)) for box in boxes]
    for number, turn in ((1, angle), (2, angle + math.pi / 2)):
        along = np.array([math.cos(turn), math.sin(turn)])
        reach = (np.array(rectangle(left, right, low, high)) - (x_c, y_c)) @ along
        spare = 0.08 * max(right - left, high - low)
        start, end = (
            (x_c + s * along[0], y_c + s * along[1])
            for s in (reach.min() - spare, reach.max() + spare)
        )
        shapes += [Line((start, end), "centre"), Label(end, (str(number),), (along[0], along[1]))]
    shapes += [
        Dot((x_c, y_c), w.say("Centroid"), "black"),
        Dimension((right, low), (left, low), (w.format(right - left, "mm"),), 26),
        Dimension((left, low), (left, high), (w.format(high - low, "mm"),), 26),
    ]
    caption = w.say("The section and its principal axes, to scale: `x` to the right, `y` up.")
    return Drawing(caption, tuple(shapes), height=160)
