"""Reads a spring model's tables into numbered nodes and members, and checks how they connect."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from stressdoc.calc.values import Labels, Quantity, Text
from stressdoc.diagnostics import suggest
from stressdoc.solvers import Working
from stressdoc.solvers.joints.tables import need_columns, positive_column

_ENDS = ("node_a", "node_b")
_DATA_COLUMNS = (*_ENDS, "L", "A", "E", "K")
_WHOLE_DECIMAL = re.compile(r"(\d+)\.0*")


@dataclass(frozen=True)
class Members:
    names: tuple[str, ...]
    labels: Labels | None
    ends: Any
    """The positions of each member's two nodes."""


@dataclass(frozen=True)
class Network:
    nodes: tuple[str, ...]
    rods: Members
    springs: Members
    lengths: Any
    areas: Any
    fixed: Any
    pulled: Any

    @property
    def ends(self) -> Any:
        return np.concatenate([self.rods.ends, self.springs.ends])


def read_network(w: Working) -> Network:
    nodes: dict[str, int] = {}
    rods, springs = _members(w, "rods", nodes), _members(w, "springs", nodes)
    network = Network(
        tuple(nodes),
        rods,
        springs,
        positive_column(w, "rods", w.table("rods"), "L", "mm"),
        positive_column(w, "rods", w.table("rods"), "A", "mm^2"),
        _listed_nodes(w, "fixed", nodes),
        _listed_nodes(w, "pulled", nodes),
    )
    if len(both := np.intersect1d(network.fixed, network.pulled)):
        message = f"node {network.nodes[both[0]]} is both fixed and pulled"
        w.refuse(message, "take it out of one list", about="pulled")
    _refuse_mechanism(w, network)
    return network


def _members(w: Working, argument: str, nodes: dict[str, int]) -> Members:
    table = w.table(argument)
    need_columns(w, argument, table, _ENDS)
    if table.names[0] in _DATA_COLUMNS:
        labels, names = None, tuple(str(row + 1) for row in range(len(table)))
    else:
        labels = table.labels() or Labels(table.texts(table.names[0]))
        names = labels.names
        for row, name in enumerate(names):
            if not name or labels.positions[name] != row:
                problem = f"two rows named {name}" if name else "a row with no name"
                w.refuse(f"`{argument}` has {problem}", "name each row once", about=argument)
    ends = []
    for name, *cells in zip(names, *map(table.texts, _ENDS), strict=True):
        a, b = map(_node_name, cells)
        if not a or not b or a == b:
            message = f"row {name} of `{argument}` does not join two different nodes"
            w.refuse(message, "check its node_a and node_b", about=argument)
        ends.append((nodes.setdefault(a, len(nodes)), nodes.setdefault(b, len(nodes))))
    return Members(names, labels, np.array(ends))


def _node_name(cell: str) -> str:
    """Spreadsheets write node 12 as 12.0."""
    whole = _WHOLE_DECIMAL.fullmatch(cell.strip())
    return whole[1] if whole else cell.strip()


def _listed_nodes(w: Working, argument: str, nodes: dict[str, int]) -> Any:
    value = w.value(argument)
    names = []
    if isinstance(value, Text):
        names = [_node_name(str(name)) for name in np.atleast_1d(value.data)]
    elif isinstance(value, Quantity) and not value.unit.factors:
        names = [f"{number:.15g}" for number in np.atleast_1d(value.data)]
    if not names:
        hint = f'write {argument}=[1, 13] or {argument}=["A", "B"]'
        w.refuse(f"`{argument}` must list nodes by number or name", hint, about=argument)
    for name in names:
        if name not in nodes:
            hint = suggest(name, nodes, "check it against the columns node_a and node_b")
            w.refuse(f"no rod or spring has the node {name}", hint, about=argument)
    return np.array([nodes[name] for name in dict.fromkeys(names)])


def _refuse_mechanism(w: Working, network: Network) -> None:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    size, pulled = len(network.nodes), network.pulled
    a, b = np.concatenate([network.ends, np.stack([pulled[:-1], pulled[1:]], axis=1)]).T
    _, part = connected_components(csr_array((np.ones(len(a)), (a, b)), (size, size)), False)
    loose = np.flatnonzero(~np.isin(part, part[network.fixed]))
    if len(loose):
        names = ", ".join(network.nodes[node] for node in loose[:12])
        more = f" and {len(loose) - 12} more" if len(loose) > 12 else ""
        message = f"the model is a mechanism: nothing holds nodes {names}{more}"
        w.refuse(message, "join them to the rest with a spring, or fix one", about="springs")
