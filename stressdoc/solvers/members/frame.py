"""Plane beams and frames."""

from collections.abc import Iterator

import numpy as np

from stressdoc.calc.values import Labels
from stressdoc.solvers import Case, Drawing, Input, Listing, Result, Working, solver
from stressdoc.solvers.members import beams
from stressdoc.solvers.members.beams import Beams, Response
from stressdoc.solvers.members.frame_drawings import diagram, loaded_frame
from stressdoc.solvers.members.layout import Layout, letters, read_layout
from stressdoc.solvers.members.tables import (
    Array,
    Columns,
    labelled,
    number_columns,
    run_over_cases,
    without_dust,
)

_SPREAD = ("w_x", "w_y")
_HINGE_WORDS = ("hinge", "hinges", "pinned", "release", "releases")
_PART_WORDS = ("start", "end", "from", "to", "xstart", "xend", "xa", "xb", "x1", "x2")
_OF_NODES = {"u_x": "mm", "u_y": "mm", "rotation": "rad"}
_OF_MEMBERS = {
    "N_max": "N",
    "N_min": "N",
    "V_max": "N",
    "M_a": "N*mm",
    "M_b": "N*mm",
    "M_max": "N*mm",
    "deflection": "mm",
}


@solver(
    title="Plane frame",
    version=1,
    inputs=[
        Input("nodes", "table", "Nodes and supports"),
        Input("members", "table", "Members"),
        Input("loads", "table", "Loads at the nodes", "none"),
        Input("distributed", "table", "Loads spread along the members", "none"),
        Input("second_order", "flag", "Whether axial forces act on the deflected shape", "false"),
    ],
    results=[
        Result("reactions", 'Force of each support on the frame: `F.reactions["A_y"]`'),
        Result("M_reaction", 'Anticlockwise, where "r" is held: `F.M_reaction["A"]`'),
        Result("u_x", 'Displacement of each node along `x`: `F.u_x["B"]`'),
        Result("u_y", "Displacement of each node along `y`"),
        Result("rotation", "Anticlockwise rotation of each node; 0 where every member is hinged"),
        Result("N_max", 'Greatest axial force in each member, tension positive: `F.N_max["AB"]`'),
        Result("N_min", "Least axial force in each member"),
        Result("V_max", "Greatest size of the shear force in each member"),
        Result("M_a", "Moment at the first node; sagging is positive in a member that runs right"),
        Result("M_b", "Moment at the second node"),
        Result("M_max", "Greatest size of the bending moment in each member"),
        Result("deflection", "Greatest size of the displacement across each member"),
    ],
    assumptions=[
        "Classical stiffness method: slender elastic beams in one plane, with no shear deformation."
    ],
    limits=[
        "A mechanism is refused; so, in second order, is a load past buckling in the plane. "
        "First order checks no buckling. A slope past 0.1 rad gives a warning."
    ],
    example="""
        nodes = table(node=["A", "B", "C"], x=[0, 900, 1200] mm, y=[0, 0, 0] mm,
                      fixed=["xyr", "y", ""])
        members = table(member=["AB", "BC"], node_a=["A", "B"], node_b=["B", "C"],
                        E=[71, 71] GPa, A=[300, 300] mm^2, I=[9e4, 9e4] mm^4)
        tip = table(node=["C"], F_x=[-20] kN, F_y=[-1.2] kN)
        floor = table(member=["AB"], w_y=[-6] N/mm)
        F = frame(nodes, members=members, loads=tip, distributed=floor, second_order=true)
        MS = margin(1100 N*m, F.M_max["AB"], factor=1.5, mode="Bending")
    """,
)
def frame(w: Working) -> None:
    """Reactions, deflections, shears and moments of a beam, a beam-column or a plane frame.

    `nodes` has the columns `node`, `x`, `y` and `fixed`: any of "x", "y" and, for rotation, "r".
    `members` has `member`, `node_a`, `node_b`, `E`, `A`, `I`, and perhaps `hinged`: "a", "b" or
    "ab". `loads` has `node` and any of `F_x`, `F_y`, `M_z` (anticlockwise). `distributed` has
    `member` and `w_x` or `w_y`, per length of member; `w_x_b` or `w_y_b` gives another value at
    the second node. Give either table of loads, or both. Either may have `case`; one without it
    acts in every case of the other.
    """
    nodes = Columns(w, "nodes", ("node", "x", "y", "fixed"), ("z",))
    if np.ptp(nodes.numbers("z", "mm")):
        nodes.refuse("`z` varies", "a frame lies in the plane of `x` and `y`")
    members = Columns(w, "members", ("member", "node_a", "node_b", "E", "A", "I"), ("hinged",))
    members.refuse_unread(_HINGE_WORDS, "did you mean `hinged`?")
    for table in (nodes, members):
        table.refuse_loads("loads", "distributed")
    layout, E = read_layout(nodes, members, "xyr"), members.sizes("E", "MPa")
    EA, EI = E * members.sizes("A", "mm^2"), E * members.sizes("I", "mm^4")
    model = Beams(layout.points, layout.ends, EA, EI, letters(members, "hinged", "ab"), layout.held)
    cases, nodal, spread = _read_loads(w, layout)

    def respond(positions: range) -> Iterator[Response]:
        own = slice(positions.start, positions.stop)
        names = cases.names[own] if cases else ("",)
        return _respond(w, layout, model, nodal[..., own], spread[..., own], names)

    found = [_results(layout, response) for response in respond(range(nodal.shape[-1]))]
    results = {name: np.stack([case[name] for case in found], axis=-1) for name in found[0]}
    if results["slope"].max() > 0.1:
        sentence = "A slope is past 0.1 rad, where small-displacement theory no longer holds."
        w.warn("large-deflection", sentence, "stiffen the frame, or check the units of `E` and `I`")

    def exhibits(case: Case) -> Iterator[Drawing | Listing]:
        at = case.position
        response, own = next(respond(range(at, at + 1))), found[at]
        yield loaded_frame(w, layout, model.hinged, nodal[..., at], spread[..., at], own["R"])
        for curve, peaks in (("V", "V_max"), ("M", "M_max"), ("v", "deflection")):
            if own[peaks].any():
                yield diagram(w, layout, response, curve)
        yield from _tables(w, layout, own)
        yield _equilibrium(w, layout, nodal[..., at], spread[..., at], own["R"])

    w.per_case(exhibits)
    _put_results(w, layout, results, cases)


def _read_loads(w: Working, layout: Layout) -> tuple[Labels | None, Array, Array]:
    point = line = None
    if w.given("loads"):
        point = Columns(w, "loads", ("node",), ("case", "F_x", "F_y", "M_z"))
    if w.given("distributed"):
        line = Columns(w, "distributed", ("member",), ("case", *_SPREAD, "w_x_b", "w_y_b"))
    if not (point or line):
        w.refuse("the frame has no loads", "give `loads=`, `distributed=` or both")
    cases = run_over_cases(w, *filter(None, (point, line)))
    count = len(cases) if cases else 1
    nodal = np.zeros((len(layout.nodes), 3, count))
    spread = np.zeros((len(layout.members), 4, count))
    if point:
        point.need_any(("F_x", "F_y", "M_z"))
        rows = np.column_stack([point.vectors(("F_x", "F_y"), "N"), point.numbers("M_z", "N*mm")])
        places = point.positions("node", layout.nodes, "node")
        nodal = point.gathered(rows, places, len(nodal), cases)
    if line:
        line.refuse_unread(_PART_WORDS, "a load covers its whole member: add a node where it ends")
        line.need_any((*_SPREAD, "w_x_b", "w_y_b"))
        far = [f"{name}_b" if f"{name}_b" in line else name for name in _SPREAD]
        places = line.positions("member", layout.members, "member")
        spread = line.gathered(line.vectors((*_SPREAD, *far), "N/mm"), places, len(spread), cases)
    return cases, nodal, spread.reshape(-1, 2, 2, count)


def _respond(
    w: Working, layout: Layout, model: Beams, nodal: Array, spread: Array, cases: tuple[str, ...]
) -> Iterator[Response]:
    where = ""
    try:
        if not w.holds("second_order"):
            yield from beams.first_order(model, nodal, spread)
            return
        for at, case in enumerate(cases):
            where = case and f" in {case}"
            yield beams.second_order(model, nodal[..., at], spread[..., at])
    except beams.MechanismError as error:
        layout.refuse_mechanism(w, error.node, error.way)
    except beams.BucklingError as error:
        message = f"the frame buckles at about {error.factor:.3g} times its loads{where}"
        w.refuse(message, "stiffen or brace it", about="second_order")
    except beams.CableError as error:
        message = f"member `{layout.members.names[error.member]}` acts as a cable{where}"
        w.refuse(message, "its tension swamps its bending stiffness: check `I`", about="members")
    except OverflowError:
        w.refuse("the numbers are out of range", "check the sizes and units in the tables")


def _results(layout: Layout, response: Response) -> dict[str, Array]:
    """Every result of one case, in N, mm and rad."""
    found = dict(zip(_OF_NODES, response.displacements.T, strict=True))
    found["N_min"], found["N_max"] = response.extremes("N")
    found["M_a"], found["M_b"] = response.at_ends("M")
    for name, curve in (("V_max", "V"), ("M_max", "M"), ("deflection", "v"), ("slope", "slope")):
        found[name] = response.peaks(curve)
    reach = layout.lengths.max()
    force = 10 * max(abs(found[name]).max() for name in ("N_min", "N_max", "V_max"))
    force = max(force, 10 * found["M_max"].max() / reach)
    motion = max(abs(response.displacements[:, :2]).max(), found["deflection"].max())
    sizes = {"N": force, "N*mm": force * reach, "mm": motion, "rad": motion / reach}
    for name, unit in (_OF_NODES | _OF_MEMBERS).items():
        found[name] = without_dust(found[name], sizes[unit])
    found["R"] = without_dust(response.reactions, np.array([force, force, force * reach]))
    return found


def _tables(w: Working, layout: Layout, found: dict[str, Array]) -> Iterator[Listing]:
    reactions = zip(("F_x", "F_y", "M_z"), found["R"].T, ("N", "N", "N*mm"), strict=True)
    columns = {name: (numbers, unit) for name, numbers, unit in reactions}
    headings, cells = number_columns(w, columns | {n: (found[n], u) for n, u in _OF_NODES.items()})
    for node, way in zip(*np.nonzero(~layout.held), strict=True):
        cells[way][node] = "–"
    rows = tuple(zip(layout.nodes.names, *cells, strict=True))
    yield Listing(w.say("Reactions and displacements."), (w.say("Node"), *headings), rows)
    headings, cells = number_columns(w, {n: (found[n], u) for n, u in _OF_MEMBERS.items()})
    rows = tuple(zip(layout.members.names, *cells, strict=True))
    caption = w.say("Member loads. Tension and sagging are positive; peaks are sizes.")
    yield Listing(caption, (w.say("Member"), *headings), rows)


def _equilibrium(
    w: Working, layout: Layout, nodal: Array, spread: Array, reactions: Array
) -> Listing:
    arms = layout.points - layout.points[0]
    # A linear load is two triangles, each with its resultant a third of the way along.
    thirds = (2 * arms[layout.ends] + arms[layout.ends[:, ::-1]]).reshape(-1, 2) / 3
    halves = (spread * layout.lengths[:, None, None] / 2).reshape(-1, 2)
    loads = np.vstack([nodal, np.pad(halves, ((0, 0), (0, 1)))])
    terms = []
    for (x, y), (F_x, F_y, M_z) in ((arms.T, reactions.T), (np.vstack([arms, thirds]).T, loads.T)):
        terms.append(np.column_stack([F_x, F_y, M_z + x * F_y - y * F_x]))
    reach = np.array([1, 1, abs(arms).max()])
    size = 100 * reach * max(abs(part / reach).max() for part in terms)
    F_x, F_y, M_z = without_dust(np.array([part.sum(axis=0) for part in terms]), size).T
    columns = {"F_x": (F_x, "N"), "F_y": (F_y, "N")}
    if w.holds("second_order"):
        caption = w.say("Equilibrium of the forces. Moments balance only on the deflected shape.")
    else:
        columns["M_z"] = M_z, "N*mm"
        caption = w.say("Equilibrium, with moments about node {node}.", node=layout.nodes.names[0])
    headings, cells = number_columns(w, columns)
    titles = map(w.say.plain, ("Sum of the reactions", "Sum of the loads"))
    return Listing(caption, ((), *headings), tuple(zip(titles, *cells, strict=True)))


def _put_results(w: Working, layout: Layout, found: dict[str, Array], cases: Labels | None) -> None:
    def put(name: str, numbers: Array, names: Labels, unit: str) -> None:
        w.put(name, labelled(numbers, names, cases, unit), "", "As tabulated above")

    pushes, clamps = layout.held & [True, True, False], layout.held[:, 2]
    put("reactions", found["R"][pushes], layout.names_of(pushes), "N")
    if clamps.any():
        names = Labels(layout.nodes.names[node] for node in np.flatnonzero(clamps))
        put("M_reaction", found["R"][clamps, 2], names, "N*mm")
    for units, names in ((_OF_NODES, layout.nodes), (_OF_MEMBERS, layout.members)):
        for name, unit in units.items():
            put(name, found[name], names, unit)
