"""Rows of stress cycles, as `miner` and `crack_growth` take them."""

from dataclasses import dataclass

import numpy as np

from stressdoc.calc.numbers import DUST
from stressdoc.calc.values import Entries, Grid, Labels, align
from stressdoc.solvers import Working
from stressdoc.solvers.fatigue.sheet import Floats, case_count, in_case
from stressdoc.solvers.items import refuse_items_as_cases

LISTED_ROWS = 20
"""A longer spectrum prints only this many of its rows."""
_MOST_ENTRIES = 5_000_000
_PLOTTED_STEPS = 400


@dataclass(frozen=True)
class Spectrum:
    """Each array is rows by load cases. Stresses are in MPa."""

    S_max: Floats
    S_min: Floats
    n: Floats
    labels: Labels | None = None

    def __len__(self) -> int:
        return len(self.n)

    def name_of(self, row: int) -> str:
        return self.labels.names[row] if self.labels else str(row + 1)


def read_spectrum(w: Working) -> Spectrum:
    """The inputs `S_max`, `S_min` and `n`, matched by label. One value stands for every row."""
    names = ("S_max", "S_min", "n")
    hint = "only S_max, S_min and n may vary by row. To vary one by case, write S_max=[f]"
    refuse_items_as_cases(w, names, hint)
    orders, labels = align([_row_numbers(w, name) for name in names])
    rows = max((len(order) for order in orders if np.ndim(order)), default=1)
    if rows * case_count(w) > _MOST_ENTRIES:
        message = f"{rows} rows in each of {case_count(w)} cases are too many"
        w.refuse(message, 'pick one case with x["label"]', about="n")
    columns = []
    for name, order in zip(names, orders, strict=True):
        numbers = w.number(name, "" if name == "n" else "MPa")
        if np.ndim(order):
            numbers = numbers[order] if numbers.ndim == 2 else numbers[order, None]
        columns.append(np.broadcast_to(numbers, (rows, case_count(w))))
    return checked(w, Spectrum(columns[0], columns[1], columns[2], labels))


def checked(w: Working, spectrum: Spectrum) -> Spectrum:
    """Refuse a minimum above its maximum, and take the dust off a range of zero."""
    S_max, S_min = spectrum.S_max, spectrum.S_min
    is_steady = abs(S_max - S_min) <= DUST * abs(S_max)
    if np.any(swapped := (S_min > S_max) & ~is_steady):
        row, case = np.argwhere(swapped)[0]
        place = f" in row {spectrum.name_of(row)}" if len(spectrum) > 1 else ""
        message = f"`S_min` is above `S_max`{place}{in_case(w, case)}"
        w.refuse(message, "swap them; compression is negative", about="S_min")
    return Spectrum(S_max, np.where(is_steady, S_max, S_min), spectrum.n, spectrum.labels)


def _row_numbers(w: Working, name: str) -> Entries:
    value = w.value(name)
    if isinstance(value, Grid):
        return Entries(np.arange(len(value.items)), value.labels)
    assert isinstance(value, Entries)
    return Entries(np.arange(len(value.data)), value.labels) if value.is_vector else Entries(0)


def rows_to_list(weights: Floats) -> list[int]:
    """Every row in its own order; or of a long spectrum, the heaviest, heaviest first."""
    if len(weights) <= LISTED_ROWS:
        return list(range(len(weights)))
    least = np.partition(weights, -LISTED_ROWS)[-LISTED_ROWS]
    rows = np.flatnonzero(weights >= least)
    return [int(row) for row in rows[np.argsort(-weights[rows], kind="stable")[:LISTED_ROWS]]]


def exceedances(levels: Floats, n: Floats) -> tuple[Floats, Floats]:
    """The corners of a staircase: the cycles that reach each level, and that level.

    A long one is thinned evenly along a log axis, each step at the highest level that it covers.
    """
    order = np.argsort(-levels)
    levels, cycles = levels[order], np.cumsum(n[order])
    ends = np.arange(len(levels))
    if len(levels) > _PLOTTED_STEPS:
        marks = np.geomspace(cycles[0], cycles[-1], _PLOTTED_STEPS)
        ends = np.unique(np.minimum(np.searchsorted(cycles, marks), len(levels) - 1))
    starts = np.concatenate([[0], ends[:-1] + 1])
    corners = np.concatenate([[cycles[0] / 2], np.repeat(cycles[ends], 2)[:-1]])
    return corners, np.repeat(levels[starts], 2)
