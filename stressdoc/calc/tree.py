"""The syntax tree. The same tree is evaluated and typeset."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter

from stressdoc.calc.units import Unit
from stressdoc.diagnostics import Span
from stressdoc.source.inlines import RichText


@dataclass(frozen=True, eq=False, slots=True)
class Node:
    span: Span


@dataclass(frozen=True, eq=False, slots=True)
class Number(Node):
    text: str
    """As typed: `15.9`, `1e-4`, `3/16`."""
    value: float
    unit: Unit | None = None


@dataclass(frozen=True, eq=False, slots=True)
class String(Node):
    text: str


@dataclass(frozen=True, eq=False, slots=True)
class Constant(Node):
    name: str
    """`pi`, `true`, `false` or `none`."""


@dataclass(frozen=True, eq=False, slots=True)
class Name(Node):
    parts: tuple[str, ...]
    """A name and whatever follows it after dots: `lug.L.P_allow`."""


@dataclass(frozen=True, eq=False, slots=True)
class Group(Node):
    """Round brackets that the analyst typed."""

    inner: Node


@dataclass(frozen=True, eq=False, slots=True)
class ListOf(Node):
    items: tuple[Node, ...]
    unit: Unit | None = None


@dataclass(frozen=True, eq=False, slots=True)
class Unary(Node):
    operator: str
    operand: Node


@dataclass(frozen=True, eq=False, slots=True)
class Chain(Node):
    """Operands of one precedence, left to right. Flat, so that a long sum is not deep."""

    operands: tuple[Node, ...]
    operators: tuple[str, ...]


class Sum(Chain):
    __slots__ = ()


class Product(Chain):
    __slots__ = ()


class Comparison(Chain):
    __slots__ = ()


class Logic(Chain):
    __slots__ = ()


@dataclass(frozen=True, eq=False, slots=True)
class Power(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True, eq=False, slots=True)
class Conditional(Node):
    then: Node
    test: Node
    otherwise: Node


@dataclass(frozen=True, eq=False, slots=True)
class Call(Node):
    function: str
    arguments: tuple[Node, ...]
    keywords: tuple[str, ...]
    """The name of each argument, or "" where it has none."""


@dataclass(frozen=True, eq=False, slots=True)
class Index(Node):
    target: Node
    label: Node


@dataclass(frozen=True, eq=False, slots=True)
class Attribute(Node):
    target: Node
    name: str


@dataclass(frozen=True, eq=False)
class Statement:
    name: str
    """Empty for a call that stands alone, such as `require(…)`."""
    tree: Node
    span: Span
    parameters: tuple[str, ...] | None = None
    unit: Unit | None = None
    digits: int | None = None
    note: RichText = ()

    @cached_property
    def calls(self) -> list[Call]:
        return [node for node in walk(self.tree) if type(node) is Call]


@dataclass(frozen=True, eq=False)
class Remark:
    """A comment on a line of its own, or a sentence in a solver's working."""

    text: RichText


_CHILD_FIELDS: dict[type, tuple[str, ...]] = {
    Group: ("inner",),
    ListOf: ("items",),
    Unary: ("operand",),
    **dict.fromkeys((Sum, Product, Comparison, Logic), ("operands",)),
    Power: ("base", "exponent"),
    Conditional: ("then", "test", "otherwise"),
    Call: ("arguments",),
    Index: ("target", "label"),
    Attribute: ("target",),
}
_CHILDREN = {kind: attrgetter(*fields) for kind, fields in _CHILD_FIELDS.items()}


def children(tree: Node) -> tuple[Node, ...]:
    found = _CHILDREN[type(tree)](tree) if type(tree) in _CHILDREN else ()
    return found if type(found) is tuple else (found,)


def map_children(tree: Node, change: Callable[[Node], Node]) -> Node:
    """A copy of `tree` with each direct child changed. A leaf is returned as it is."""
    changes = {}
    for field in _CHILD_FIELDS.get(type(tree), ()):
        child = getattr(tree, field)
        changes[field] = (
            tuple([change(c) for c in child]) if type(child) is tuple else change(child)
        )
    return replace(tree, **changes) if changes else tree  # type: ignore[arg-type]


def walk(tree: Node) -> list[Node]:
    """Every node, in reading order."""
    found, pending = [], [tree]
    while pending:
        found.append(current := pending.pop())
        if type(current) in _CHILDREN:
            pending += children(current)[::-1]
    return found


def ungrouped(tree: Node) -> Node:
    while isinstance(tree, Group):
        tree = tree.inner
    return tree


def is_literal(tree: Node) -> bool:
    """Whether this is a value as typed, which makes its statement an input."""
    tree = ungrouped(tree)
    if isinstance(tree, Unary):
        return tree.operator != "not" and isinstance(tree.operand, Number)
    if isinstance(tree, ListOf):
        return all(is_literal(item) for item in tree.items)
    return isinstance(tree, Number | String) or (isinstance(tree, Constant) and tree.name != "pi")


def height(tree: Node) -> int:
    return 1 + max([height(child) for child in children(tree)], default=0)
