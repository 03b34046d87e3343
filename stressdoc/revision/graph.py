"""What each value depends on, and what it feeds."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TypeVar

from stressdoc.calc.lexer import normal_name
from stressdoc.calc.steps import Step
from stressdoc.diagnostics import InputError, suggest
from stressdoc.report.model import Report

_Node = TypeVar("_Node", bound=Hashable)


def owner(identifier: str) -> str:
    """The statement that a step belongs to: `lug.L` for `lug.L.P_allow`."""
    return ".".join(identifier.split(".", 2)[:2])


def find_step(report: Report, written: str) -> Step:
    """By id, or by a name that only one section has."""
    name = normal_name(written.strip())
    if name in report.steps:
        return report.steps[name]
    alike = [key for key in report.steps if key.partition(".")[2] == name]
    if len(alike) == 1:
        return report.steps[alike[0]]
    if alike:
        message = f"{len(alike)} sections have a `{name}`"
        raise InputError("unknown-name", message, f"give one id: {', '.join(alike[:20])}")
    hint = suggest(name, report.steps, "an id is section.name; `check --json` lists them all")
    raise InputError("unknown-name", f"the report has no value `{written}`", hint)


def reached(starts: Iterable[_Node], edges: Callable[[_Node], Sequence[_Node]]) -> Iterator[_Node]:
    """`starts` and all beyond them, each after those that it leads to. Chains run to thousands."""
    seen: set[_Node] = set()
    for start in starts:
        trail = [] if start in seen else [(start, iter(edges(start)))]
        seen.add(start)
        while trail:
            if (onward := next(trail[-1][1], None)) is None:
                yield trail.pop()[0]
            elif onward not in seen:
                seen.add(onward)
                trail.append((onward, iter(edges(onward))))


class Graph:
    """Between steps, those inside a method's working too."""

    def __init__(self, report: Report) -> None:
        self._steps = report.steps

    def needs(self, identifier: str) -> list[str]:
        return [needed for needed in self._steps[identifier].depends if needed in self._steps]

    def users(self, identifier: str) -> list[str]:
        return self._users.get(identifier, [])

    def upstream(self, starts: Iterable[str]) -> list[str]:
        return list(reached(starts, self.needs))

    def downstream(self, starts: Iterable[str]) -> list[str]:
        return list(reached(starts, self.users))

    def statements_fed(self, starts: Iterable[str]) -> list[str]:
        """These statements and all that read them. A method counts as reading all it is given."""
        readers: dict[str, dict[str, None]] = {}
        for identifier, step in self._steps.items():
            for needed in (*step.depends, *(bound.step.id for bound in step.bindings.values())):
                readers.setdefault(owner(needed), {})[owner(identifier)] = None
        return list(reached(starts, lambda identifier: list(readers.get(identifier, ()))))

    @cached_property
    def _users(self) -> dict[str, list[str]]:
        users: dict[str, list[str]] = {}
        for identifier in self._steps:
            for needed in self.needs(identifier):
                users.setdefault(needed, []).append(identifier)
        return users
