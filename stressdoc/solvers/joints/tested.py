"""Fasteners whose joint strength comes only from tests."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from stressdoc.solvers import Case, Drawing, Input, Result, Working, solver
from stressdoc.solvers.joints.shear import EDGE, EDGE_LIMIT, check_edge_distance
from stressdoc.solvers.joints.sketches import fastener_section, sketch, stated
from stressdoc.solvers.joints.tables import SHIPPED, Lookup
from stressdoc.solvers.sources import TAKI


@solver(
    title="Fastener strength from joint tests",
    version=1,
    inputs=[
        Input("fastener", "text", "MS20426AD, MS20426D, MS20426DD, NAS1097E, HL11 or HL18"),
        Input("size", "text", "Size in inches, such as 3/16"),
        Input("t", "mm", "Thickness of the countersunk sheet, or else of the thinnest"),
        Input("sheet", "text", "Clad 2024-T42, Clad 2024-T3 or Clad 7075-T6, as tested"),
        EDGE,
        Input(
            "allowables",
            "table",
            "Own table, with columns fastener, sheet, size, D, t, P_ult and P_yield, "
            "and for flush heads h_head and knife_edge (yes or no)",
            "none",
        ),
    ],
    results=[
        Result("P_allow", "Ultimate allowable load"),
        Result("P_yield", "Yield load of the joint"),
        Result("D", "Diameter, from the table"),
    ],
    assumptions=["Static load in single shear, in the sheet material that was tested."],
    limits=["`t` is at least the table's first row. " + SHIPPED, EDGE_LIMIT],
    sources=[TAKI],
    example="""
        H = tested_fastener(fastener="HL11", size="3/16", t=2.1 mm, sheet="Clad 7075-T6")
        MS = margin(H.P_allow, 6 kN, factor=1.15, mode="Fastener")
    """,
)
def tested_fastener(w: Working) -> None:
    """Ultimate and yield loads of one flush-head or shear-head fastener, which cannot be
    calculated. Its warnings are `knife-edge`, `deep-countersink` (past 2/3 of `t`),
    `yield-governs` (under 2/3 of ultimate) and `edge-distance`."""
    keys = {name: w.text(name) for name in ("fastener", "sheet", "size")}
    table = Lookup(w, "allowables", "joint_allowables.csv", keys)
    read = table.rows_at_thickness()
    with_yield, with_head = table.filled("P_yield"), table.filled("h_head")
    if not len(with_yield):
        w.refuse("the table has no `P_yield` for this fastener", "add it", about="allowables")
    read_for_yield = table.rows_at_thickness(with_yield)
    table.put_constant("D", "mm", "Diameter, from the table")
    if len(with_head):
        table.put_constant("h_head", "mm", "Depth of the countersink", with_head)
    sketch(w, "t", lambda case: _draw(w, case))
    check_edge_distance(w)
    table.show(["t", "P_ult", "P_yield", "knife_edge"], [read, read_for_yield])
    table.interpolate("P_allow", "P_ult", "N", "Ultimate allowable load")
    ends = "ab" if np.array_equal(read, read_for_yield) else "cd"
    table.interpolate("P_yield", "P_yield", "N", "Yield load of the joint", with_yield, ends)

    if _reads_knife_edge(table, read):
        sentence = "the value is read from a knife-edge row: the countersink goes through the sheet"
        w.warn("knife-edge", sentence, "use a thicker sheet or a smaller head", about="t")
    if len(with_head) and w.holds("h_head > 2 / 3 * t"):
        sentence = "the countersink is deeper than 2/3 of the sheet"
        w.warn("deep-countersink", sentence, "use a thicker sheet or a smaller head", about="t")
    if w.holds("P_yield < 2 / 3 * P_allow"):
        sentence = "yield is below 2/3 of ultimate, so it governs at limit load"
        hint = "add a margin on P_yield at limit load, then accept the warning"
        w.warn("yield-governs", sentence, hint, about="t")


def _reads_knife_edge(table: Lookup, rows: Any) -> bool:
    if "knife_edge" not in table.table.names:
        return False
    answers = {
        cell.strip().lower() for cell in table.table.select(np.unique(rows)).texts("knife_edge")
    }
    if not answers <= {"yes", "no", ""}:
        table.w.refuse("`knife_edge` must be yes or no", "correct the table", about="allowables")
    return "yes" in answers


def _draw(w: Working, case: Case) -> Iterator[Drawing]:
    t = case.number("t", "mm")
    countersink = case.number("h_head", "mm") if w.given("h_head") else 0
    yield fastener_section(w, case, [(t, stated(case, "t")), (t, ())], countersink)
