"""How fast a crack grows: power laws of ΔK, joined end to end. In mm and MPa."""

from dataclasses import dataclass

import numpy as np

from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.units import same_dimension
from stressdoc.solvers import Working
from stressdoc.solvers.fatigue.sheet import Floats, case_count, in_each_case

INTENSITY = "MPa*mm^0.5"
_PARIS = ("rate", "at", "m")
_LAYOUT = "give two columns with units, such as Delta_K [ksi*in^0.5] and rate [in]"


@dataclass(frozen=True, eq=False)
class GrowthLaw:
    """Segment i passes through point i with slope i. The first and the last have no end."""

    Delta_K: Floats
    rates: Floats
    slopes: Floats

    def per_block(self, intensities: Floats, ranges: Floats, n: Floats) -> Floats:
        """The growth in one block at each K per unit stress. `ranges` are sorted and above 0.

        A running sum of n·range^slope gives the rows on a segment by one subtraction, so a
        long block costs rows plus lengths, not their product. Logarithms keep it from overflow.
        """
        growth = np.zeros(np.shape(intensities))
        joints = [0, *self.Delta_K[1 : len(self.slopes)], np.inf]
        log_n, log_ranges = np.log(n), np.log(ranges)
        for at, slope in enumerate(self.slopes):
            sums = np.concatenate([[-np.inf], np.logaddexp.accumulate(log_n + slope * log_ranges)])
            first, last = (np.searchsorted(ranges, K / intensities) for K in joints[at : at + 2])
            scale = np.log(self.rates[at]) + slope * np.log(intensities / self.Delta_K[at])
            growth += np.exp(scale + sums[last]) - np.exp(scale + sums[first])
        return growth

    def rate(self, Delta_K: Floats) -> Floats:
        return self.per_block(Delta_K, np.ones(1), np.ones(1))


def read_laws(w: Working) -> list[GrowthLaw]:
    """The growth law of each load case."""
    paris = [name for name in _PARIS if w.given(name)]
    if len(paris) != (0 if w.given("curve") else len(_PARIS)):
        hint = "give either `curve`, or all of `rate`, `at` and `m` for Paris's law"
        w.refuse("the crack needs one growth law", hint, about=paris[0] if paris else "")
    if w.given("curve"):
        w.note("The growth curve is straight between its points on log-log axes.")
        return [_from_table(w)] * case_count(w)
    w.note("Paris's law: the growth per cycle is `rate` × (`Delta_K`/`at`)ᵐ.")
    at, rate, m = (
        in_each_case(w, name, unit)[:, None]
        for name, unit in (("at", INTENSITY), ("rate", "mm"), ("m", ""))
    )
    return list(map(GrowthLaw, at, rate, m))


def _from_table(w: Working) -> GrowthLaw:
    table = w.table("curve")
    if len(table.names) != 2 or len(table) < 2:
        w.refuse("a growth curve needs two columns and two rows", _LAYOUT, about="curve")
    columns = list(map(table.numbers, table.names))

    def column_in(unit: str) -> Floats:
        fitting = [column for column in columns if same_dimension(column.unit, parse_unit(unit))]
        if not fitting:
            w.refuse("a growth curve needs a stress intensity and a length", _LAYOUT, about="curve")
        return np.asarray(fitting[0].to(parse_unit(unit)).data)

    Delta_K, rates = column_in(INTENSITY), column_in("mm")
    if min(Delta_K[0], rates[0]) <= 0 or min(*np.diff(Delta_K), *np.diff(rates)) <= 0:
        message = "both columns of the growth curve must be above zero, and rise from row to row"
        w.refuse(message, "sort its rows, and remove any repeat", about="curve")
    return GrowthLaw(Delta_K, rates, np.diff(np.log(rates)) / np.diff(np.log(Delta_K)))
