"""What the fatigue solvers share in reading their cases and printing their results."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stressdoc.calc.numbers import format_number, pretty_number
from stressdoc.solvers import Input, Working
from stressdoc.source.inlines import RichText

Floats = NDArray[np.float64]

SUMMARY_INPUTS = (
    Input("location", "text", "Location, for the margin summary", "none"),
    Input("waiver", "text", "Reason for accepting a failure", "none"),
)
REQUIRED_LIFE = Input("N_required", "", "Required life; a shorter one fails the run", "none")


def case_count(w: Working) -> int:
    return len(w.cases.data) if w.cases else 1


def in_each_case(w: Working, name: str, unit: str = "", absent: float = np.nan) -> Floats:
    """One number a case, whether or not it varies. `absent` stands for an input left out."""
    return np.broadcast_to(w.number(name, unit) if w.given(name) else absent, case_count(w))


def as_result(w: Working, by_case: Any) -> Any:
    """One number a case, in the shape that `Working.put` takes."""
    return np.asarray(by_case) if w.cases else by_case[0]


def in_case(w: Working, position: int) -> str:
    """Words that place an error message in its load case."""
    return f" in {w.cases.name_of(position)}" if w.cases else ""


def list_life(w: Working, name: str, measure: str) -> None:
    w.life(name, measure, at_least="N_required" if w.given("N_required") else "")


def titled(w: Working, title: str, numbers: Any, unit: str = "") -> tuple[RichText, Any]:
    """The title of a column or an axis with its unit, and its numbers in that unit."""
    shown, sign = w.in_report_units(numbers, unit)
    return (*w.say(title), f" [{sign}]") if sign else w.say(title), shown


def cells(w: Working, numbers: Iterable[float]) -> list[str]:
    return [pretty_number(format_number(number, w.digits)) for number in numbers]


def count_text(count: float) -> str:
    """A number of cycles in full, since it is counted and not measured."""
    return pretty_number(f"{count:.10g}")
