"""The shear stress along a lap joint, between its values at the two ends."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from stressdoc.calc.exhibits import Exhibit
from stressdoc.solvers import Case, Plot, Reading, Series, Working
from stressdoc.solvers.joints.lists import (
    column,
    in_case,
    listing,
    put_list,
    rows_to_print,
    without_dust,
)
from stressdoc.solvers.joints.sketches import stated

_MOST_RIVETS = 1000


@dataclass(frozen=True)
class Profile:
    """A plateau, and a part that dies away from each end. In mm and MPa, each over the cases."""

    C: Any
    l: Any
    tau_0: Any
    tau_l: Any
    plateau: Any

    @classmethod
    def of(cls, w: Working) -> "Profile":
        has_gradient = w.given("epsilon_l")
        plateau = w.number("K * (epsilon_0 - epsilon_l) / (C^2 * l)", "MPa") if has_gradient else 0
        ends = w.number("tau_0", "MPa"), w.number("tau_l", "MPa")
        parts = w.number("C", "1/mm"), w.number("l", "mm"), *ends, plateau
        shape = np.shape(w.cases.data) if w.cases else ()
        return cls(*(np.broadcast_to(part, shape) for part in parts))

    def at(self, x: Any) -> Any:
        from_start = (self.tau_0 - self.plateau) * self._sinh_ratio(self.l - x)
        return self.plateau + from_start + (self.tau_l - self.plateau) * self._sinh_ratio(x)

    def peak_inside(self) -> Any:
        """The stress where its slope is zero, or None unless that beats both ends in some case."""
        start, end = self.tau_0 - self.plateau, self.tau_l - self.plateau
        decay = np.exp(-self.C * self.l)
        with np.errstate(all="ignore"):
            x = self.l / 2 + np.log((start - end * decay) / (end - start * decay)) / (2 * self.C)
        peak = self.at(np.clip(np.nan_to_num(x), 0, self.l))
        at_ends = np.maximum(np.abs(self.tau_0), np.abs(self.tau_l))
        return peak if np.any(np.abs(peak) > at_ends * (1 + 1e-9)) else None

    def integrals(self, count: int) -> Any:
        """The exact integral over each of `count` equal steps."""
        step = self.l / count
        excess = self.at(np.multiply.outer(np.linspace(0, 1, count + 1), self.l)) - self.plateau
        return (
            self.plateau * step + (excess[:-1] + excess[1:]) * np.tanh(self.C * step / 2) / self.C
        )

    def _sinh_ratio(self, x: Any) -> Any:
        """sinh(Cx) / sinh(Cl), with no overflow."""
        C, l = self.C, self.l
        return np.exp(C * (x - l)) * np.expm1(-2 * C * x) / np.expm1(-2 * C * l)


def plot_shear(w: Working, case: Case, profile: Profile) -> Iterator[Plot]:
    own = Profile(*map(case.pick, astuple(profile)))
    # Points crowd toward the ends, where the stress changes fastest.
    x = own.l * (1 - np.cos(np.linspace(0, np.pi, 161))) / 2
    (places, length), (tau, stress) = (
        w.in_report_units(x, "mm"),
        w.in_report_units(own.at(x), "MPa"),
    )
    yield Plot(
        w.say("Shear stress along the overlap."),
        (*w.say("`x`"), f" [{length}]"),
        (*w.say("`tau`"), f" [{stress}]"),
        (Series(places, tau),),
        (
            Reading((places[0], tau[0]), stated(case, "tau_0")),
            Reading((places[-1], tau[-1]), stated(case, "tau_l")),
        ),
    )


def rivet_loads(w: Working, profile: Profile) -> None:
    count = max(round(float(np.max(w.number("l / pitch")))), 1)
    message = "the overlap must be a whole number of pitches, the same in every case"
    hint = "each rivet stands in the middle of its pitch, so `l` is rivets × pitch"
    w.limit(f"abs(l / pitch / {count} - 1) <= 1e-3", message, hint, about="pitch")
    if count > _MOST_RIVETS:
        w.refuse(f"there are more than {_MOST_RIVETS} rivets", "check `pitch`", about="pitch")
    scale = w.number("tau_max * b * l_eff", "N")
    loads = without_dust(w.number("b", "mm") * profile.integrals(count), scale)

    def table(case: Case) -> Iterator[Exhibit]:
        own = in_case(loads, case)
        rows = rows_to_print(own)
        columns = [
            (w.say("Rivet"), [str(row + 1) for row in rows]),
            column(w, w.say("`x`"), (rows + 0.5) * case.number("l", "mm") / count, "mm"),
            column(w, w.say("Load"), own[rows], "N"),
        ]
        yield listing(w, w.say("The load on each rivet."), columns, own[rows], count)

    w.per_case(table)
    put_list(w, "rivet_loads", loads, "N", "`b` times the integral of `tau` over each pitch")
    total = without_dust(loads.sum(axis=0), scale * count)
    note = "Equilibrium: the sum of the rivet loads, against `P`"
    w.put("Sigma_P", total, "N", note, depends=["rivet_loads"])
