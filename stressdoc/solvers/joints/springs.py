"""Load sharing in a joint, from a one-dimensional model of rods and springs."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from stressdoc.calc.exhibits import Exhibit
from stressdoc.calc.values import Labels
from stressdoc.solvers import Case, Input, Listing, Result, Working, solver
from stressdoc.solvers.joints.lists import (
    column,
    in_case,
    listing,
    put_list,
    rows_to_print,
    without_dust,
)
from stressdoc.solvers.joints.spring_drawing import draw_model
from stressdoc.solvers.joints.spring_network import Members, Network, read_network
from stressdoc.solvers.joints.tables import positive_column
from stressdoc.solvers.sources import TAKI
from stressdoc.solvers.stiffness import Elements, UnstableError, solve

_TOO_UNEVEN = "the stiffnesses differ too widely to solve accurately"
_CHECK_STIFFNESSES = "check the units of K, L and A; model a rigid link with one node"


@solver(
    title="Spring model of a joint",
    version=1,
    inputs=[
        Input("rods", "table", "Rods: a name, then the columns node_a, node_b, L and A"),
        Input("springs", "table", "Springs: a name, then the columns node_a, node_b and K"),
        Input("E", "MPa", "Modulus of the rods, unless their table has a column E", "none"),
        Input("fixed", "any", "Nodes that are held", is_list=True),
        Input("pulled", "any", "Nodes that move together under the load", is_list=True),
        Input("P", "N", "Total load on the pulled nodes", rule="any"),
    ],
    results=[
        Result("rod_loads", "Load in each rod, labelled by row"),
        Result("spring_loads", "Load in each spring, labelled by row"),
        Result("reactions", "Force of each support on the model, labelled by node"),
        Result("u", "Displacement of the pulled nodes"),
    ],
    assumptions=[
        "Linear, and along one axis only: no bending, clearance, friction or yielding. "
        "A rod's stiffness is `E`·`A`/`L`; a web is a spring of `w`·`t`·`G`/`h`.",
        "A load is `K`(`u_b` − `u_a`). It is tension in a rod whose node b is further along "
        "the direction of positive `P` than its node a.",
    ],
    limits=["Every node has a load path to a fixed node."],
    sources=[TAKI],
    example="""
        rods = table(rod=["U1", "U2", "L1", "L2"], node_a=[1, 2, 4, 5], node_b=[2, 3, 5, 6],
                     L=[30, 25, 25, 30] mm, A=[160, 160, 240, 240] mm^2)
        bolts = table(spring=["B1", "B2"], node_a=[2, 3], node_b=[4, 5], K=[45, 45] kN/mm)
        model = spring_model(rods=rods, springs=bolts, E=72 GPa, fixed=[1], pulled=[6], P=20 kN)
        MS = margin(14 kN, max(abs(model.spring_loads)), factor=1.15, mode="Bolt shear")
    """,
)
def spring_model(w: Working) -> None:
    """The load in each fastener and plate of a joint, by the stiffness method."""
    network = read_network(w)
    rods, springs = network.rods, network.springs
    E, P = _moduli(w), w.number("P", "N")
    K = positive_column(w, "springs", w.table("springs"), "K", "N/mm")
    # The model is linear, so cases with one modulus share one solution.
    _, distinct, solution_of = np.unique(E[0], return_index=True, return_inverse=True)
    with np.errstate(over="ignore"):
        rigidities = E[:, distinct].T * (network.areas / network.lengths)
    solutions = [_under_unit_load(w, network, np.concatenate([own, K])) for own in rigidities]

    def scaled(part: int) -> Any:
        unit = np.stack([solution[part] for solution in solutions], axis=1)[:, solution_of]
        return (unit * P if w.cases else unit[:, 0] * P) + 0.0

    u, loads, reactions = scaled(0), scaled(1), scaled(2)
    rod_loads, spring_loads = loads[: len(rods.names)], loads[len(rods.names) :]

    def exhibits(case: Case) -> Iterator[Exhibit]:
        own_rods, own_springs = in_case(rod_loads, case), in_case(spring_loads, case)
        yield draw_model(w, case, network, own_springs, in_case(reactions, case))
        modulus = E[:, case.position if E.shape[1] > 1 else 0]
        properties = {
            "L": (network.lengths, "mm"),
            "A": (network.areas, "mm^2"),
            "K": (modulus * network.areas / network.lengths, "N/mm"),
        }
        moved = in_case(u, case)
        yield _members(w, "Rods and their loads.", network, rods, properties, moved, own_rods)
        caption, properties = "Springs and their loads.", {"K": (K, "N/mm")}
        yield _members(w, caption, network, springs, properties, moved, own_springs)

    w.per_case(exhibits)
    put_list(w, "rod_loads", rod_loads, "N", "Load in each rod", rods.labels)
    put_list(w, "spring_loads", spring_loads, "N", "Load in each spring", springs.labels)
    w.put("u", u[network.pulled[0]], "mm", "Displacement of the pulled nodes")
    held = Labels(network.nodes[node] for node in network.fixed)
    put_list(w, "reactions", reactions, "N", "Force of each support on the model", held)
    w.put("R", reactions.sum(axis=0), "N", "Sum of the reactions", depends=["reactions"])
    imbalance = without_dust(w.number("P + R", "N"), 1e4 * P)
    w.put(
        "imbalance",
        imbalance,
        "N",
        "Equilibrium: `P` + `R`. The loads at every node also balance, to a millionth of `P`",
        depends=["P", "R"],
    )


def _moduli(w: Working) -> Any:
    """Shape (rods, cases), or (rods, 1) where they are the same in every case."""
    rods = w.table("rods")
    if ("E" in rods.names) == w.given("E"):
        problem = "is given twice" if w.given("E") else "is missing"
        w.refuse(f"the modulus {problem}", "give either `E=` or a column E of the rods", about="E")
    if w.given("E"):
        E = np.atleast_1d(w.number("E", "MPa"))
        return np.broadcast_to(E, (len(rods), len(E)))
    return positive_column(w, "rods", rods, "E", "MPa")[:, None]


def _under_unit_load(w: Working, network: Network, stiffnesses: Any) -> tuple[Any, Any, Any]:
    """Displacements, the loads in rods then springs, and reactions."""
    ends, size = network.ends, len(network.nodes)
    applied = np.zeros(size)
    applied[network.pulled[0]] = 1
    elements = Elements(np.multiply.outer(stiffnesses, [[1, -1], [-1, 1]]), ends)
    try:
        u = solve([elements], applied, network.fixed, [network.pulled]).displacements
    except UnstableError as error:
        w.refuse(f"{_TOO_UNEVEN}, at node {network.nodes[error.dof]}", _CHECK_STIFFNESSES)
    except OverflowError:
        w.refuse("a stiffness is too large or too small", _CHECK_STIFFNESSES)
    loads = without_dust(stiffnesses * (u[ends[:, 1]] - u[ends[:, 0]]), 1e-2)
    # From the members' loads and not from the matrix, so that it checks what is printed.
    external = np.bincount(ends[:, 1], loads, size) - np.bincount(ends[:, 0], loads, size)
    reactions = external[network.fixed]
    free = np.delete(external, np.concatenate([network.fixed, network.pulled]))
    errors = np.append(free, [external[network.pulled].sum() - 1, reactions.sum() + 1])
    if np.abs(errors).max() > 1e-6:
        w.refuse(_TOO_UNEVEN, _CHECK_STIFFNESSES)
    return u, loads, reactions


def _members(
    w: Working,
    caption: str,
    network: Network,
    members: Members,
    properties: dict[str, tuple[Any, str]],
    u: Any,
    loads: Any,
) -> Listing:
    rows = rows_to_print(loads)
    a, b = members.ends[rows].T
    columns = [
        (w.say("Name"), [members.names[row] for row in rows]),
        (w.say("Node a"), [network.nodes[node] for node in a]),
        (w.say("Node b"), [network.nodes[node] for node in b]),
        *(column(w, w.say(f"`{name}`"), x[rows], unit) for name, (x, unit) in properties.items()),
        column(w, w.say("`u_a`"), u[a], "mm"),
        column(w, w.say("`u_b`"), u[b], "mm"),
        column(w, w.say("Load"), loads[rows], "N"),
    ]
    return listing(w, w.say(caption), columns, loads[rows], len(loads))
