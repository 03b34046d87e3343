"""Strength reports from Markdown with embedded calculations.

The public interface is what this module and `stressdoc.solvers` export.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from stressdoc.diagnostics import Diagnostic

if TYPE_CHECKING:
    from stressdoc.api import build, check
    from stressdoc.results import FatigueResult, Margin, Requirement, Results, Value

__version__ = "0.1.0"
__all__ = [
    "Diagnostic",
    "FatigueResult",
    "Margin",
    "Requirement",
    "Results",
    "Value",
    "build",
    "check",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `stressdoc --help` does not wait for numpy.
    if name in __all__:
        module = "api" if name in ("build", "check") else "results"
        return getattr(import_module(f"stressdoc.{module}"), name)
    raise AttributeError(f"module 'stressdoc' has no attribute '{name}'")
