"""Crippling of a formed section, by Needham's method."""

import numpy as np

from stressdoc.solvers import Input, Result, Working, solver
from stressdoc.solvers.members.elastic import MODULUS, limit_strength
from stressdoc.solvers.members.tables import Columns

MAX_ANGLES = 50
_BY_FREE_EDGES = np.array([0.366, 0.342, 0.316])


@solver(
    title="Crippling (Needham)",
    version=1,
    inputs=[
        Input("angles", "table", "The section, cut into angles"),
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
    """Crippling stress of a thin section, as the mean by area of the angles that make it up.

    Each row has the legs `a` and `b`, the thickness `t` and `free_edges` (0, 1 or 2). The legs are
    measured along the middle of the sheet, and the area is (a + b)t unless there is a column `A`.
    """
    angles = Columns(w, "angles", ("a", "b", "t", "free_edges"), ("A",))
    if len(angles) > MAX_ANGLES:
        angles.refuse(f"a section takes at most {MAX_ANGLES} angles", "merge those that are alike")
    limit_strength(w, "F_cy")
    a, b, t = (angles.sizes(name, "mm") for name in "abt")
    angles.refuse_rows(t > np.minimum(a, b), "a leg is shorter than it is thick", "check the units")
    free = angles.numbers("free_edges", "")
    angles.refuse_rows(~np.isin(free, (0, 1, 2)), "`free_edges` must be 0, 1 or 2", "count them")
    for name, sizes, note in (("a", a, "First leg"), ("b", b, "Second leg"), ("t", t, "Thickness")):
        w.put(name, sizes, "mm", note, depends=["angles"], is_list=True)
    note = "0.316, 0.342 and 0.366 for two, one and no free edges"
    w.put("C", _BY_FREE_EDGES[free.astype(int)], "", note, depends=["angles"], is_list=True)
    if "A" in angles:
        w.put("A", angles.sizes("A", "mm^2"), "mm^2", "Area", depends=["angles"], is_list=True)
    else:
        w.let("A = (a + b) * t", "Area")
    w.let("b' = (a + b) / 2", "Mean leg")
    # One line for each angle leaves the material free to vary by load case.
    numbers = range(1, len(angles) + 1)
    for i in numbers:
        formula = f"F_{i} = min(C[{i}] * sqrt(F_cy * E) / (b'[{i}] / t[{i}])^0.75, F_cy)"
        w.let(formula, "Crippling stress of angle {number}", number=i)
    w.let(f"P_cc = {' + '.join(f'F_{i} * A[{i}]' for i in numbers)}", "Crippling load")
    w.let("F_cc = P_cc / sum(A)", "Crippling stress of the section")
