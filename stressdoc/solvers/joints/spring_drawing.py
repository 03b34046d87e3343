"""Lays a spring model out as an analyst would: each chain of rods on a line of its own."""

from collections import defaultdict
from typing import Any

import numpy as np

from stressdoc.solvers import (
    Arrow,
    Case,
    Dot,
    Drawing,
    Label,
    Line,
    Plot,
    Series,
    Shape,
    Support,
    Working,
)
from stressdoc.solvers.joints.sketches import stated
from stressdoc.solvers.joints.spring_network import Network

_MOST_NODES, _MOST_SPRINGS, _MOST_LINES = 48, 24, 8


def draw_model(
    w: Working, case: Case, network: Network, spring_loads: Any, reactions: Any
) -> Drawing | Plot:
    if len(network.nodes) > _MOST_NODES or len(spring_loads) > _MOST_SPRINGS:
        return _plot(w, spring_loads)
    x, line = _layout(network)
    if line.max() >= _MOST_LINES:
        return _plot(w, spring_loads)
    gap = np.ptp(x) / 7
    at = [(float(along), float(-gap * level)) for along, level in zip(x, line, strict=True)]
    shapes: list[Shape] = [Line((at[a], at[b]), "thick") for a, b in network.rods.ends]
    for (a, b), load in zip(network.springs.ends, spring_loads, strict=True):
        start, end = np.array(at[a]), np.array(at[b])
        shapes.append(_zigzag(start, end, gap))
        beside = (start + end) / 2 + (gap / 10, 0)
        shapes.append(Label((beside[0], beside[1]), (w.format(load, "N"),), (1, 0)))
    middle = x.mean()
    for node, reaction in zip(network.fixed, reactions, strict=True):
        outward = -1.0 if x[node] <= middle else 1.0
        shapes.append(Support(at[node], "fixed", (outward, 0)))
        behind = (at[node][0] + outward * gap / 4, at[node][1])
        direction = (-1.0 if reaction < 0 else 1.0, 0.0)
        label = (w.format(abs(reaction), "N"),)
        shapes.append(Arrow(behind, direction, label, direction[0] != outward, 0.7, True))
    shapes += _load(case, [at[node] for node in network.pulled], middle, gap)
    shapes += [Dot(place, (name,)) for place, name in zip(at, network.nodes, strict=True)]
    caption = w.say("The model, with its node numbers, spring loads and reactions.")
    return Drawing(caption, tuple(shapes), free_body=True, height=220)


def _load(case: Case, pulled: list[tuple[float, float]], middle: float, gap: float) -> list[Shape]:
    """A rigid bar that joins the pulled nodes, and the load on it."""
    xs, ys = zip(*pulled, strict=True)
    outward = 1.0 if np.mean(xs) >= middle else -1.0
    bar = outward * (max(outward * x for x in xs) + gap / 3)
    # The arrow shows the positive sense; the label carries the sign.
    return [
        *(Line(((x, y), (bar, y)), "thin") for x, y in pulled),
        Line(((bar, min(ys) - gap / 8), (bar, max(ys) + gap / 8)), "thick"),
        Arrow((bar, (min(ys) + max(ys)) / 2), (1, 0), stated(case, "P"), outward < 0, 0.7),
    ]


def _layout(network: Network) -> tuple[Any, Any]:
    """Each node's place along the axis, and its line. Springs join nodes at the same place."""
    rods, springs = defaultdict(list), defaultdict(list)
    for (a, b), length in zip(network.rods.ends, network.lengths, strict=True):
        rods[a].append((b, length))
        rods[b].append((a, -length))
    for a, b in network.springs.ends:
        springs[a].append(b)
        springs[b].append(a)
    size = len(network.nodes)
    x, first_of_chain = np.zeros(size), np.full(size, -1)
    waiting = [(node, 0.0) for node in reversed(range(size))]
    while waiting:
        start, place = waiting.pop()
        if first_of_chain[start] >= 0:
            continue
        chain, x[start] = [start], place
        for node in chain:
            for other, length in rods[node]:
                if other not in chain:
                    x[other] = x[node] + length
                    chain.append(other)
        first_of_chain[chain] = min(chain)
        waiting += [(other, x[node]) for node in chain for other in springs[node]]
    return x, np.unique(first_of_chain, return_inverse=True)[1]


def _zigzag(start: Any, end: Any, gap: float) -> Line:
    length = np.hypot(*(end - start))
    along = (end - start) / (length or 1)
    across, coil = np.array([-along[1], along[0]]) * gap / 12, along * min(gap, length) / 14
    middle = (start + end) / 2
    offsets = (0, 1, -1, 1, -1, 1, -1, 0)
    turns = [middle + (at - 3.5) * coil + side * across for at, side in enumerate(offsets)]
    return Line(tuple((float(x), float(y)) for x, y in (start, *turns, end)))


def _plot(w: Working, spring_loads: Any) -> Plot:
    loads, sign = w.in_report_units(spring_loads, "N")
    return Plot(
        w.say("The load in each spring. The model is too large to draw."),
        w.say("Row"),
        (*w.say("Load"), f" [{sign}]"),
        (Series(np.arange(1, len(loads) + 1), loads),),
    )
