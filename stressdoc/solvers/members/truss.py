"""Pin-jointed trusses, in a plane or in space."""

from collections.abc import Iterator

import numpy as np

from stressdoc.calc.exhibits import Stroke
from stressdoc.calc.values import Labels
from stressdoc.solvers import Drawing, Input, Label, Line, Listing, Result, Working, solver
from stressdoc.solvers.members.layout import Layout, lengths_and_directions, read_layout
from stressdoc.solvers.members.sketch import MOST_LABELS, Sketch, clearest_view, point
from stressdoc.solvers.members.tables import (
    Array,
    Columns,
    heading,
    labelled,
    number_columns,
    printed,
    run_over_cases,
    without_dust,
)
from stressdoc.solvers.sources import NAKAMURA
from stressdoc.solvers.stiffness import Elements, UnstableError, solve

_FORCES = ("F_x", "F_y", "F_z")
_STROKES: dict[int, Stroke] = {1: "solid", -1: "heavy", 0: "dashed"}


@solver(
    title="Pin-jointed truss",
    version=1,
    inputs=[
        Input("nodes", "table", "Nodes and supports"),
        Input("members", "table", "Members"),
        Input("loads", "table", "Loads at the nodes"),
    ],
    results=[
        Result("forces", 'Force in each member, tension positive: `T.forces["AC"]`'),
        Result("reactions", 'Force of each support on the truss: `T.reactions["A_y"]`'),
        Result("lengths", 'Length of each member: `T.lengths["AC"]`'),
        Result("displacements", 'With `A` and `E`, of each node: `T.displacements["C_y"]`'),
        Result("redundancy", "Degree of indeterminacy; 0 for a determinate truss"),
    ],
    assumptions=[
        "Straight bars, pinned at both ends and loaded at the nodes; small displacements."
    ],
    limits=["A mechanism is refused. No member is checked for buckling."],
    sources=[NAKAMURA],
    example="""
        nodes = table(node=["A", "B", "C"], x=[0, 600, 240] mm, y=[0, 0, 300] mm,
                      fixed=["xy", "y", ""])
        members = table(member=["AB", "AC", "BC"], node_a=["A", "A", "B"], node_b=["B", "C", "C"])
        loads = table(case=["Down", "Side"], node=["C", "C"], F_x=[0, 2000] N, F_y=[-6800, 0] N)
        T = truss(nodes, members=members, loads=loads)
        MS = margin(9 kN, T.forces["AB"], factor=1.5, mode="Tie in tension")
    """,
)
def truss(w: Working) -> None:
    """Member forces and reactions of a plane or space truss, by the stiffness method.

    `nodes` has the columns `node`, `x`, `y`, in space `z`, and `fixed`: the held directions, such
    as "xy". `members` has `member`, `node_a`, `node_b`, and `A` and `E` if the truss is
    indeterminate. `loads` has `node`, any of `F_x`, `F_y`, `F_z`, and perhaps `case`. For a roller
    on a slope, add a member square to the slope.
    """
    nodes = Columns(w, "nodes", ("node", "x", "y", "fixed"), ("z",))
    members = Columns(w, "members", ("member", "node_a", "node_b"), ("A", "E"))
    loads = Columns(w, "loads", ("node",), ("case", *_FORCES))
    for table in (nodes, members):
        table.refuse_loads("loads")
    cases = run_over_cases(w, loads)
    loads.need_any(_FORCES)
    holds_z = "z" in nodes and any("z" in cell.lower() for cell in nodes.texts("fixed"))
    axes = 3 if holds_z or np.ptp(nodes.numbers("z", "mm")) else 2
    layout = read_layout(nodes, members, "xyz"[:axes])
    vectors = loads.vectors(_FORCES, "N")
    hint = "give the nodes a `z`, and supports along it"
    loads.refuse_rows(vectors[:, axes:].any(axis=1), "a plane truss cannot carry `F_z`", hint)
    places = loads.positions("node", layout.nodes, "node")
    applied = loads.gathered(vectors[:, :axes], places, len(nodes), cases)

    is_elastic = "A" in members and "E" in members
    # Statics alone settles a determinate truss, so there any stiffness gives the same forces.
    stiffness = np.ones(len(members))
    if is_elastic:
        stiffness = members.sizes("A", "mm^2") * members.sizes("E", "MPa") / layout.lengths
    forces, reactions, displacements = _solve(w, layout, stiffness, applied)
    _state_determinacy(w, layout)
    if w.holds("redundancy > 0") and not is_elastic:
        message = "the truss is statically indeterminate, so its forces depend on stiffness"
        w.refuse(message, "give the members the columns `A` and `E`", about="members")

    if is_elastic:
        _warn_of_large_movement(w, layout, displacements.reshape(applied.shape))

    def exhibits(at: int) -> Iterator[Drawing | Listing]:
        yield _drawing(w, layout, applied[..., at], forces[:, at], reactions[..., at])
        yield _member_table(w, layout, forces[:, at])
        yield _reaction_table(w, layout, applied[..., at], reactions[..., at])

    w.per_case(lambda case: exhibits(case.position))
    if cases and len(cases) > 1:
        w.show(_envelope(w, layout, forces, cases))
    w.put(
        "lengths",
        labelled(layout.lengths[:, None], layout.members, None, "mm"),
        "",
        "As tabulated above",
    )
    w.put("forces", labelled(forces, layout.members, cases, "N"), "", "As tabulated above")
    supports = labelled(reactions[layout.held], layout.names_of(layout.held), cases, "N")
    w.put("reactions", supports, "", "As tabulated above")
    if is_elastic:
        names = layout.names_of(np.ones_like(layout.held))
        w.put("displacements", labelled(displacements, names, cases, "mm"), "", "Displacements")


def _solve(w: Working, layout: Layout, stiffness: Array, applied: Array) -> tuple[Array, ...]:
    axes = len(layout.freedoms)
    _, directions = lengths_and_directions(layout.points, layout.ends)
    stretch = np.hstack([-directions, directions])
    dofs = (layout.ends[:, :, None] * axes + np.arange(axes)).reshape(-1, 2 * axes)
    bars = Elements(stiffness[:, None, None] * stretch[:, :, None] * stretch[:, None, :], dofs)
    try:
        solution = solve([bars], applied.reshape(layout.held.size, -1), np.flatnonzero(layout.held))
    except UnstableError as error:
        layout.refuse_mechanism(w, *divmod(error.dof, axes))
    except OverflowError:
        w.refuse("the numbers are out of range", "check the sizes and units in the tables")
    moved = solution.displacements
    forces = stiffness[:, None] * np.einsum("md,mdc->mc", stretch, moved[dofs])
    size = np.maximum(abs(forces).max(axis=0), abs(applied).max(axis=(0, 1)))
    return (
        without_dust(forces, size),
        without_dust(solution.reactions, size).reshape(applied.shape),
        without_dust(moved, abs(moved).max(axis=0)),
    )


def _warn_of_large_movement(w: Working, layout: Layout, moved: Array) -> None:
    """A truss that is nearly a mechanism has an answer, but not the linear one."""
    apart = np.linalg.norm(moved[layout.ends[:, 1]] - moved[layout.ends[:, 0]], axis=1)
    if np.any(apart > 0.1 * layout.lengths[:, None]):
        sentence = "A slope is past 0.1 rad, where small-displacement theory no longer holds."
        w.warn("large-deflection", sentence, "brace the truss, or check the units of `E` and `A`")


def _state_determinacy(w: Working, layout: Layout) -> None:
    counts = {"m": len(layout.members), "r": int(layout.held.sum()), "n": layout.held.size}
    excess = counts["m"] + counts["r"] - counts["n"]
    if excess:
        sentence = (
            "{m} members and {r} reactions against {n} equations: "
            "statically indeterminate, to degree {degree}."
        )
    else:
        sentence = "{m} members and {r} reactions against {n} equations: statically determinate."
    w.note(sentence, degree=excess, **counts)
    w.put("redundancy", excess, "", "Degree of indeterminacy", depends=["nodes", "members"])


def _member_table(w: Working, layout: Layout, forces: Array) -> Listing:
    states = [w.say.plain(state) for state in ("No load", "Tension", "Compression")]
    headings, cells = number_columns(w, {"L": (layout.lengths, "mm"), "P": (forces, "N")})
    ends = ["–".join(layout.nodes.names[node] for node in pair) for pair in layout.ends]
    kinds = [states[int(sign)] for sign in np.sign(forces)]
    return Listing(
        w.say("Member forces, tension positive."),
        (w.say("Member"), w.say("Nodes"), *headings, w.say("State")),
        tuple(zip(layout.members.names, ends, *cells, kinds, strict=True)),
    )


def _reaction_table(w: Working, layout: Layout, applied: Array, reactions: Array) -> Listing:
    size = abs(reactions).max()
    rows = []
    for node in np.flatnonzero(layout.held.any(axis=1)):
        cells = zip(printed(w, reactions[node], "N"), layout.held[node], strict=True)
        rows.append((layout.nodes.names[node], *(cell if held else "–" for cell, held in cells)))
    for title, parts in (("Sum of the reactions", reactions), ("Sum of the loads", applied)):
        rows.append((w.say.plain(title), *printed(w, without_dust(parts.sum(axis=0), size), "N")))
    headings = (heading(w, f"F_{axis}", "N") for axis in layout.freedoms)
    return Listing(w.say("Reactions on the structure."), (w.say("Node"), *headings), tuple(rows))


def _envelope(w: Working, layout: Layout, forces: Array, cases: Labels) -> Listing:
    most, least = (
        [cases.names[at] for at in pick(forces, axis=1)] for pick in (np.argmax, np.argmin)
    )
    columns = printed(w, forces.max(axis=1), "N"), most, printed(w, forces.min(axis=1), "N"), least
    case = w.say("Case")
    return Listing(
        w.say("Greatest and least force in each member, over all cases."),
        (w.say("Member"), heading(w, "P_max", "N"), case, heading(w, "P_min", "N"), case),
        tuple(zip(layout.members.names, *columns, strict=True)),
    )


def _drawing(w: Working, layout: Layout, loads: Array, forces: Array, reactions: Array) -> Drawing:
    view, arrows = np.eye(2), np.vstack([loads, reactions])
    if len(layout.freedoms) == 3:
        view = clearest_view(layout.points, layout.ends, arrows[arrows.any(axis=1)])
    sketch, is_small = Sketch(w, layout.points, view), len(forces) <= MOST_LABELS
    sketch.join(layout.ends)
    for (a, b), force in zip(layout.ends, forces, strict=True):
        sketch.shapes.append(Line((sketch.at(a), sketch.at(b)), _STROKES[int(np.sign(force))]))
    sketch.supports(layout)
    for vectors, are_reactions in ((reactions, True), (loads, False)):
        places = np.flatnonzero(vectors.any(axis=1))
        for node in map(int, places):
            label = len(places) <= MOST_LABELS
            sketch.force(node, vectors[node], reaction=are_reactions, label=label)
    sketch.nodes(layout.nodes.names)
    for (a, b), force, text in zip(layout.ends, forces, printed(w, forces, "N"), strict=True):
        if is_small:
            start, end = sketch.flat[a], sketch.flat[b]
            signed = ("+" * bool(force > 0) + text,)
            sketch.shapes.append(Label(point((start + end) / 2), signed, along=point(end - start)))
    caption = w.say(
        "The truss, to scale. Thin members are in tension, thick ones in compression, dashed ones "
        "unloaded. Reactions have open heads."
    )
    if is_small:
        caption += w.say(" Member forces are in {unit}.", unit=w.in_report_units(0.0, "N")[1])
    if sketch.is_spatial:
        caption += w.say(" Depth is foreshortened. Brackets hold `x`, `y` and `z` components.")
    height = np.clip(30 * len(forces), 160, 300)  # more members need more room for their labels
    return Drawing(caption, sketch.finished(), free_body=True, height=float(height))
