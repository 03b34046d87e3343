"""Reference cases for the solvers. They are both tests and the rows of docs/validation.md.

Each module here has a docstring, which is its heading, and a list `CASES`.
"""

import pkgutil
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module

from tests.helpers import values


@dataclass(frozen=True)
class Expected:
    label: str
    formula: str
    """In the calc language, with an arrow for its unit: `J.P_allow -> N`."""
    value: float
    kind: str
    tolerance: float
    """Relative; or absolute where the reference value is zero."""
    reason: str = ""


def book(label, formula, value, tolerance, reason):
    """A figure printed in the source, and why the computed one may differ from it."""
    return Expected(label, formula, value, "Book", tolerance, reason)


def check(label, formula, value, tolerance=5e-4, reason=""):
    """A figure computed independently from the same formulas, or by a second route."""
    return Expected(label, formula, value, "Check", tolerance, reason)


@dataclass(frozen=True)
class Case:
    title: str
    code: str
    expected: list[Expected]
    files: dict[str, str] = field(default_factory=dict)

    @cached_property
    def computed(self):
        lines = [f"expected_{at} = {row.formula}" for at, row in enumerate(self.expected)]
        found = values("\n".join([self.code, *lines]), self.files)
        return [found[f"expected_{at}"] for at in range(len(lines))]


def modules():
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    return [import_module(f"{__name__}.{name}") for name in names]
