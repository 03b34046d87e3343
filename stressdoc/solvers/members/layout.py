"""The nodes, members and supports of a truss or a frame."""

from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from stressdoc.calc.values import Labels
from stressdoc.solvers import Working
from stressdoc.solvers.members.tables import Array, Columns

_FREE = ("", "-", "free", "none")


@dataclass(frozen=True)
class Layout:
    nodes: Labels
    points: Array
    """Nodes by axes, in mm."""
    freedoms: str
    """A letter for each way that a node can move: "xy", "xyz" or "xyr"."""
    held: Array
    """Nodes by freedoms."""
    members: Labels
    ends: Array
    """Members by their two nodes."""

    @property
    def lengths(self) -> Array:
        return lengths_and_directions(self.points, self.ends)[0]

    def names_of(self, chosen: Array) -> Labels:
        """Names such as `A_y`, for the true entries of an array of nodes by freedoms."""
        places = zip(*np.nonzero(chosen), strict=True)
        return Labels(f"{self.nodes.names[node]}_{self.freedoms[way]}" for node, way in places)

    def refuse_mechanism(self, w: Working, node: int, way: int) -> NoReturn:
        letter = self.freedoms[way]
        motion = "turn" if letter == "r" else f"move along {letter}"
        message = f"this is a mechanism: node `{self.nodes.names[node]}` can {motion} freely"
        hint = "add a member or a support; or one member is far too stiff against the rest"
        w.refuse(message, hint, about="members")


def read_layout(nodes: Columns, members: Columns, freedoms: str) -> Layout:
    node_names, member_names = nodes.names("node"), members.names("member")
    points = nodes.vectors(freedoms.replace("r", ""), "mm")
    ends = np.column_stack([members.positions(c, node_names, "node") for c in ("node_a", "node_b")])
    spans = np.linalg.norm(points[ends[:, 1]] - points[ends[:, 0]], axis=1)
    is_point = spans <= 1e-9 * np.ptp(points, axis=0).max()
    members.refuse_rows(is_point, "a member has no length", "check its two nodes")
    held = letters(nodes, "fixed", freedoms)
    return Layout(node_names, points, freedoms, held, member_names, ends)


def letters(table: Columns, column: str, allowed: str) -> Array:
    """Rows by `allowed`: whether each cell of the column holds each letter."""
    cells = ["" if cell.lower() in _FREE else cell.lower() for cell in table.texts(column)]
    for row, cell in enumerate(cells):
        if set(cell) - set(f"{allowed} ,"):
            hint = f'use the letters of "{allowed}", or leave it empty'
            table.refuse(f"`{column}` cannot be `{cell}` (row {row + 1})", hint)
    return np.array([[letter in cell for letter in allowed] for cell in cells])


def lengths_and_directions(points: Array, ends: Array) -> tuple[Array, Array]:
    spans = points[ends[:, 1]] - points[ends[:, 0]]
    lengths = np.linalg.norm(spans, axis=1)
    directions = spans / lengths[:, None]
    # A kink of round-off in a straight line of bars would pass for a support across it.
    return lengths, np.where(abs(directions) < 1e-9, 0.0, directions)
