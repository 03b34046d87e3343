"""A frame with its loads, and its diagrams of shear, moment and deflection."""

from collections.abc import Iterator

import numpy as np

from stressdoc.calc.exhibits import Spread
from stressdoc.solvers import Dot, Drawing, Label, Line, Polygon, Shape, Working
from stressdoc.solvers.members.beams import Response
from stressdoc.solvers.members.layout import Layout, lengths_and_directions
from stressdoc.solvers.members.sketch import MOST_LABELS, Sketch, point
from stressdoc.solvers.members.tables import Array, printed, without_dust

_SHARES = np.linspace(0, 1, 49)
# For each curve: its unit, the side of the member that is positive, and its caption.
_DIAGRAMS = {
    "V": ("N", 1, "Shear force, in {unit}."),
    "M": ("N*mm", -1, "Bending moment, in {unit}, drawn on the tension side."),
    "v": (
        "mm",
        1,
        "Deflected shape, exaggerated, with displacements across the members [{unit}].",
    ),
}


def loaded_frame(
    w: Working, layout: Layout, hinged: Array, nodal: Array, spread: Array, reactions: Array
) -> Drawing:
    sketch, is_small = Sketch(w, layout.points, np.eye(2)), len(layout.ends) <= MOST_LABELS
    sketch.join(layout.ends)
    sketch.shapes += [Line((sketch.at(a), sketch.at(b)), "heavy") for a, b in layout.ends]
    sketch.supports(layout)
    for member, axis in zip(*np.nonzero(spread.any(axis=1)), strict=True):
        ends, sizes = layout.ends[member], spread[member, :, axis]
        words = " → ".join(w.format(size, "N/mm") for size in dict.fromkeys(abs(sizes)))
        first, last = (point(np.eye(2)[axis] * size / abs(spread).max()) for size in sizes)
        start, end = map(sketch.at, ends)
        sketch.shapes.append(Spread(start, end, first, last, (words,) * is_small))
        for node, size in zip(ends, sizes, strict=True):
            sketch.keep_clear(node, -size * np.eye(2)[axis])
    for vectors, are_reactions in ((reactions, True), (nodal, False)):
        for node in map(int, np.flatnonzero(vectors.any(axis=1))):
            sketch.moment(node, vectors[node, 2], reaction=are_reactions, label=is_small)
            sketch.force(node, vectors[node, :2], reaction=are_reactions, label=is_small)
    for node, name in enumerate(layout.nodes.names):
        sketch.shapes.append(Dot(sketch.at(node), (name,) * is_small, "black"))
    inset = 0.03 * np.ptp(layout.points, axis=0).max() / layout.lengths
    for member, end in zip(*np.nonzero(hinged), strict=True):
        here, there = layout.points[layout.ends[member, [end, 1 - end]]]
        sketch.shapes.append(Dot(point(here + min(inset[member], 0.3) * (there - here))))
    caption = w.say("The frame, to scale, with its loads. Reactions have open heads.")
    if hinged.any():
        caption += w.say(" A white dot is a hinge.")
    return Drawing(caption, sketch.finished(), free_body=True, height=150)


def diagram(w: Working, layout: Layout, response: Response, curve: str) -> Drawing:
    unit, side, caption = _DIAGRAMS[curve]
    _, directions = lengths_and_directions(layout.points, layout.ends)
    least, most = response.extremes(curve)
    largest = peak = max(-least.min(), most.max())
    if curve == "v":
        largest = max(largest, abs(response.displacements[:, :2]).max())
    scale = (0.07 if curve == "v" else 0.11) * np.ptp(layout.points, axis=0).max() / largest
    shapes: list[Shape] = []
    labels: dict[tuple[int, str], Label] = {}
    for member, (ends, way) in enumerate(zip(layout.ends, directions, strict=True)):
        normal = side * np.array([-way[1], way[0]])
        values = without_dust(response.along(curve, member, _SHARES), 1e4 * largest)
        line = np.linspace(layout.points[ends[0]], layout.points[ends[1]], len(_SHARES))
        traced = line + scale * values[:, None] * normal
        axis = (point(line[0]), point(line[-1]))
        if curve == "v":
            slides = np.interp(_SHARES, (0, 1), response.displacements[ends, :2] @ way)
            traced += scale * slides[:, None] * way
            shapes += [Line(axis, "centre"), Line(tuple(map(point, traced)), "thick")]
        else:
            shapes += [Polygon((axis[0], *map(point, traced), axis[1])), Line(axis, "thick")]
        for at, value in _worth_a_label(values, least[member], most[member]):
            is_end = at in (0, len(values) - 1)
            # At a joint each member has its own "across", so there only the greatest is named.
            if curve == "v" and abs(value) < (0.9999 if is_end else 0.02) * peak:
                continue
            text = printed(w, [value if curve == "V" else abs(value)], unit)[0]
            # Two members that meet with one value share its label.
            place = ends[min(at, 1)] if is_end else -1 - member
            label = Label(point(traced[at]), (text,), point(normal * np.sign(value)))
            labels.setdefault((int(place), text), label)
    if len(layout.ends) <= MOST_LABELS:
        shapes += labels.values()
    words = w.say(caption, unit=w.in_report_units(0.0, unit)[1])
    return Drawing(words, tuple(shapes), height=150)


def _worth_a_label(values: Array, least: float, most: float) -> Iterator[tuple[int, float]]:
    """The two ends, and the exact peaks that lie between them."""
    ends, dust = values[[0, -1]], 1e-4 * abs(values).max()
    if np.ptp(values) <= dust:
        places = [(len(values) // 2, values[0])]
    else:
        places = [(0, ends[0]), (len(values) - 1, ends[1])]
        places += [(int(values.argmax()), most)] * bool(most > ends.max() + dust)
        places += [(int(values.argmin()), least)] * bool(least < ends.min() - dust)
    return ((at, value) for at, value in places if abs(value) > dust)
