"""Crippling of a formed section, by Needham's method."""

import numpy as np

from stressdoc.solvers import Input, Result, Working, solver
from stressdoc.solvers.members.elastic import MODULUS
from stressdoc.solvers.members.tables import Columns

_BY_FREE_EDGES = np.array([0.366, 0.342, 0.316])


@solver(
    title="Crippling (Needham)",
    version=1,
    inputs=[
        Input(
            "angles",
            "table",
            "The section cut into angles: legs `a` and `b`, thickness `t`, free_edges (0, 1 or 2) "
            "and, if it is not (`a` + `b`)`t`, the area `A`",
        ),
        MODULUS,
        Input("F_cy", "MPa", "Compressive yield strength"),
    ],
    results=[
        Result("F_cc", "Crippling stress of the section"),
        Result("P_cc", "Crippling load"),
    ],
    assumptions=["Needham's classical method, for a short length of formed metal sheet."],
    limits=["No angle is rated above `F_cy`."],
    example="""
        halves = table(a=[20, 20] mm, b=[25, 25] mm, t=[1.2, 1.2] mm, free_edges=[1, 1])
        channel = crippling(halves, E=72 GPa, F_cy=270 MPa)
        MS = margin(channel.F_cc, 150 MPa, mode="Crippling")
    """,
)
def crippling(w: Working) -> None:
    """Crippling stress of a thin section, as the mean by area of the angles that make it up."""
    angles = Columns(w, "angles", ("a", "b", "t", "free_edges"), ("A",))
    # One list runs over the angles, so the material cannot also run over cases.
    w.scalar("E", "MPa")
    w.scalar("F_cy", "MPa")
    free = angles.numbers("free_edges", "")
    angles.refuse_rows(~np.isin(free, (0, 1, 2)), "`free_edges` must be 0, 1 or 2", "count them")
    for name, note in (("a", "First leg"), ("b", "Second leg"), ("t", "Thickness")):
        w.put(name, angles.sizes(name, "mm"), "mm", note, depends=["angles"], is_list=True)
    note = "0.316, 0.342 and 0.366 for two, one and no free edges"
    w.put("C", _BY_FREE_EDGES[free.astype(int)], "", note, depends=["angles"], is_list=True)
    if "A" in angles:
        w.put("A", angles.sizes("A", "mm^2"), "mm^2", "Area", depends=["angles"], is_list=True)
    else:
        w.let("A = (a + b) * t", "Area")
    w.let("b' = (a + b) / 2", "Mean leg")
    w.let("F = min(C * sqrt(F_cy * E) / (b' / t)^0.75, F_cy)", "Crippling stress of each angle")
    w.let("P_cc = sum(F * A)", "Crippling load")
    w.let("F_cc = P_cc / sum(A)", "Crippling stress of the section")
