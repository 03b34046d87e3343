"""What evaluation leaves behind: each step with its formula, position and dependencies."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from stressdoc.calc.exhibits import Exhibit
from stressdoc.calc.numbers import DUST, format_margin
from stressdoc.calc.tree import Node, Remark
from stressdoc.calc.values import Entries, Quantity, Value
from stressdoc.diagnostics import Diagnostics, Span
from stressdoc.source.inlines import RichText
from stressdoc.source.settings import Reference, Settings

Kind = Literal[
    "input",  # a value as typed
    "formula",
    "function",  # the analyst's own
    "margin",
    "root",  # the value for which its tree, an equation, holds
    "require",
    "accept",
    "method",  # a solver, table, chart or plot, with its working
    "argument",  # what a method was given
    "result",  # what a method looked up or found numerically
]


@dataclass(frozen=True, eq=False)
class Binding:
    """What one name in a formula stands for."""

    step: "Step"
    value: Value
    """The step's value, or the part of it that the name picks."""


@dataclass(frozen=True, eq=False)
class Margin:
    """The critical case of a margin of safety."""

    value: float
    allowable: Quantity
    applied: Quantity
    factor: float
    position: int | None
    """Where the critical case stands in the step's vector."""
    every_case: tuple[Quantity, Quantity]
    """The allowable and the applied value, in the order of the step's vector."""
    case: str | None = None
    mode: str = ""
    location: str = ""
    basis: str = ""
    required: float = 0.0
    waiver: str = ""

    @property
    def passed(self) -> bool:
        return bool(self.value + DUST >= self.required)

    @property
    def shown(self) -> str:
        return format_margin(self.value)


@dataclass(frozen=True, eq=False)
class Requirement:
    passed: bool
    text: RichText
    position: int | None = None
    """The first entry that fails, where the test is a vector."""
    case: str | None = None
    waiver: str = ""


@dataclass(frozen=True, eq=False)
class Life:
    """A fatigue result against what is required. Without a requirement it only informs."""

    measure: RichText
    achieved: Quantity
    required: Quantity | None
    passed: bool
    position: int | None = None
    case: str | None = None
    location: str = ""
    waiver: str = ""
    is_upper_limit: bool = False
    """Whether `required` is the most that is allowed, as for damage."""


Verdict = Margin | Requirement | Life


@dataclass(frozen=True, eq=False)
class PerCase:
    """Exhibits that are made once the section's critical cases are known."""

    cases: Entries | None
    """A vector over the method's cases, or None when it ran for one case."""
    make: Callable[[int], Iterable["Exhibit | Remark"]]
    """Takes a position in `cases`."""


@dataclass(frozen=True, eq=False)
class Deferred:
    """Exhibits that depend on how the rest of the report uses the method's result."""

    make: Callable[[tuple[str, ...]], Iterable["Exhibit | Remark"]]
    """Takes the names of the critical cases of the method's own section."""


Item: TypeAlias = "Step | Remark | Exhibit | PerCase | Deferred"


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a method gives back."""

    name: str
    version: int
    """Raised whenever the same input may give another result."""
    title: RichText
    value: Value
    items: tuple[Item, ...] = ()
    depends: tuple[str, ...] = ()
    sources: tuple[Reference, ...] = ()
    files: tuple[str, ...] = ()
    """The report's files that it read."""


@dataclass(frozen=True, eq=False)
class Step:
    id: str
    """`section.name`, or `section.name.inner` inside a method's working."""
    name: str
    kind: Kind
    span: Span
    tree: Node | None
    value: Value
    """In its display unit."""
    digits: int
    bindings: Mapping[Node, Binding] = field(default_factory=dict)
    depends: tuple[str, ...] = ()
    note: RichText = ()
    parameters: tuple[str, ...] = ()
    verdict: Verdict | None = None
    outcome: Outcome | None = None
    lead_in: "Step | None" = None
    """A step that prints just before this one, as part of it."""
    repeats: "Step | None" = None
    """The step that an argument or inline value merely names. It prints as that one does."""
    named: bool = True
    """False where the analyst gave no name and one was made up."""

    @property
    def section(self) -> str:
        return self.id.partition(".")[0]

    def with_inner_steps(self) -> Iterator["Step"]:
        if self.lead_in:
            yield self.lead_in
        yield self
        for item in self.outcome.items if self.outcome else ():
            if isinstance(item, Step):
                yield from item.with_inner_steps()


@dataclass(frozen=True, eq=False)
class MethodCall:
    """A call of a method, with its arguments evaluated."""

    id: str
    function: str
    span: Span
    arguments: tuple[Step, ...]
    """Each is named by its keyword, or "" where it has none."""
    settings: Settings
    digits: int
    found: Diagnostics


Method = Callable[[MethodCall], Outcome]
