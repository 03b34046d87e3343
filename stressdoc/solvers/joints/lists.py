"""Results with one entry for each fastener or member, and the tables that print them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from stressdoc.calc.numbers import format_number, pretty_number
from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.values import Grid, Labels, Quantity
from stressdoc.solvers import Case, Listing, Working
from stressdoc.source.inlines import RichText

MOST_ROWS = 120
Column = tuple[RichText, Sequence[str]]


def put_list(
    w: Working, name: str, entries: Any, unit: str, note: str, labels: Labels | None = None
) -> None:
    """Record `entries`, of shape (items,) or (items, cases)."""
    own = parse_unit(unit)
    value: Quantity | Grid
    if np.ndim(entries) == 1:
        value = Quantity(entries, labels, own)
    else:
        assert w.cases is not None
        value = Grid(tuple(Quantity(row, w.cases.labels, own) for row in entries), labels)
    w.put(name, value, "", note, is_list=True)


def in_case(entries: Any, case: Case) -> Any:
    """One case of an array of shape (items,) or (items, cases)."""
    return entries if np.ndim(entries) == 1 else entries[:, case.position]


def without_dust(numbers: Any, scale: Any) -> Any:
    """Zero for what is only round-off against `scale`, so that it prints alike everywhere."""
    return np.where(np.abs(numbers) < 1e-10 * np.abs(scale), 0.0, numbers)[()] + 0.0


def column(w: Working, heading: RichText, numbers: Any, unit: str = "") -> Column:
    """Numbers in `unit`, as a column in the report's units."""
    shown, sign = w.in_report_units(numbers, unit)
    cells = [pretty_number(format_number(number, w.digits)) for number in shown]
    return ((*heading, f" [{sign}]") if sign else heading), cells


def rows_to_print(sizes: Any) -> Any:
    """Every row; or of a long table the largest, in their own order."""
    return np.sort(np.argsort(-np.abs(sizes), kind="stable")[:MOST_ROWS])


def listing(
    w: Working, caption: RichText, columns: Sequence[Column], sizes: Any, total: int
) -> Listing:
    """A table of some of `total` rows, with those that are largest by `sizes` marked."""
    if total > len(sizes):
        text = "{caption} These are the {shown} most loaded of {total}."
        caption = w.say(text, caption=caption, shown=len(sizes), total=total)
    largest = np.flatnonzero(np.abs(sizes) > (1 - 1e-9) * np.abs(sizes).max())
    rows = tuple(zip(*(cells for _, cells in columns), strict=True))
    return Listing(caption, tuple(head for head, _ in columns), rows, tuple(largest.tolist()))
