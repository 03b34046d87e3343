"""A solver: its function, and the one description from which its help and docs are made."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from textwrap import dedent

from stressdoc.calc.steps import MethodCall, Outcome
from stressdoc.calc.values import Record
from stressdoc.phrases import Phrases
from stressdoc.solvers.inputs import Input, match_arguments
from stressdoc.solvers.working import Working
from stressdoc.source.settings import Reference

__all__ = ["Input", "Result", "Solver", "solver"]


@dataclass(frozen=True)
class Result:
    """A name of the working that analysts may use, as in `L.P_allow`."""

    name: str
    description: str


@dataclass(frozen=True)
class Solver:
    name: str
    title: str
    version: int
    inputs: tuple[Input, ...]
    results: tuple[Result, ...]
    assumptions: tuple[str, ...]
    limits: tuple[str, ...]
    sources: tuple[Reference, ...]
    example: str
    function: Callable[[Working], None]

    @property
    def summary(self) -> str:
        return " ".join((self.function.__doc__ or "").split())

    def __call__(self, call: MethodCall) -> Outcome:
        package = getattr(sys.modules.get(self.function.__module__), "__package__", None)
        say = Phrases(call.settings.language, (*filter(None, [package]), "stressdoc.solvers"))
        working = Working(call, self.inputs, match_arguments(call, self.inputs), say)
        for sentence in self.assumptions:
            working.note("Assumption: {sentence}", sentence=say(sentence))
        for sentence in self.limits:
            working.note("Limit: {sentence}", sentence=say(sentence))
        working.guard(self.function, working)
        steps = [working.steps[r.name] for r in self.results if r.name in working.steps]
        return Outcome(
            self.name,
            self.version,
            say(self.title),
            Record({step.name: step.value for step in steps}, call.id),
            tuple(working.items),
            tuple(step.id for step in steps),
            (*self.sources, *working.sources),
        )


def solver(
    *,
    title: str,
    version: int,
    inputs: Sequence[Input],
    results: Sequence[Result],
    assumptions: Sequence[str] = (),
    limits: Sequence[str] = (),
    sources: Sequence[Reference] = (),
    example: str,
) -> Callable[[Callable[[Working], None]], Solver]:
    """Make a solver of a function, which gives it its name and its summary.

    Raise `version` whenever the same input may give another result: diffs and sign-off use it.
    """

    def decorate(function: Callable[[Working], None]) -> Solver:
        return Solver(
            function.__name__,
            title,
            version,
            tuple(inputs),
            tuple(results),
            tuple(assumptions),
            tuple(limits),
            tuple(sources),
            dedent(example).strip(),
            function,
        )

    return decorate
