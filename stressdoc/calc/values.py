"""What a calculation's names can hold, and how vectors line up by label."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from stressdoc.calc.units import PLAIN, Unit, describe
from stressdoc.diagnostics import InputError, suggest


class Labels:
    """The names of a vector's entries, such as load cases. Whoever makes them keeps them unique."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(names)

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def position(self, name: str) -> int:
        if name not in self.positions:
            raise InputError("unknown-label", f"there is no `{name}`", suggest(name, self.names))
        return self.positions[name]


@dataclass(frozen=True, eq=False)
class Entries:
    """One item or a vector of them. `data` is a scalar or a one-dimensional array."""

    data: Any
    labels: Labels | None = None

    @property
    def is_vector(self) -> bool:
        return isinstance(self.data, np.ndarray) and self.data.ndim > 0

    def at(self, position: int) -> Self:
        """One entry. A scalar is the same at every position."""
        return replace(self, data=self.data[position], labels=None) if self.is_vector else self

    def name_of(self, position: int) -> str:
        return self.labels.names[position] if self.labels else f"item {position + 1}"


@dataclass(frozen=True, eq=False)
class Quantity(Entries):
    """Numbers, in `unit`."""

    unit: Unit = PLAIN

    @property
    def base(self) -> Any:
        """The numbers in N, mm, s, K and rad."""
        unit = self.unit
        data = self.data if unit.zero is None else self.data + unit.zero
        return data if unit.scale == 1 else data * unit.scale

    def to(self, unit: Unit) -> "Quantity":
        """The same quantity in a unit that the caller knows to be of the same kind."""
        if unit is self.unit:
            return self
        if unit.zero is None and self.unit.zero is None:
            same_size = unit.scale == self.unit.scale
            return Quantity(self.data if same_size else self.base / unit.scale, self.labels, unit)
        # Shifting by hundreds of degrees leaves dust that would print as 5.7e-14 for 0.
        return Quantity(np.round(self.base / unit.scale - (unit.zero or 0), 11), self.labels, unit)


@dataclass(frozen=True, eq=False)
class Truth(Entries):
    """True or false."""


@dataclass(frozen=True, eq=False)
class Text(Entries):
    """Strings. A vector has dtype object."""


@dataclass(frozen=True, eq=False)
class Grid:
    """A list whose items vary by load case, such as each member's force."""

    items: tuple[Quantity, ...]
    labels: Labels | None = None


@dataclass(frozen=True, eq=False)
class Record:
    """Named results. Where `id` is set, each field is also the step `id.field`."""

    fields: Mapping[str, "Value"]
    id: str = ""


class Table(ABC):
    """Named columns. A bad cell is an error only when its column is asked for."""

    @property
    @abstractmethod
    def names(self) -> tuple[str, ...]: ...

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def labels(self) -> Labels | None:
        """What names the rows, if anything does. A blank or a repeat is an error."""

    @abstractmethod
    def cells(self, name: str) -> Quantity | Text:
        """One of `names` as an unlabelled vector: numbers, unless it is a column of text."""

    @abstractmethod
    def texts(self, name: str) -> tuple[str, ...]:
        """One of `names` as text, such as node names. An empty cell is ""."""

    @abstractmethod
    def select(self, rows: NDArray[np.intp]) -> "Table":
        """The table of these rows only."""

    def numbers(self, name: str) -> Quantity:
        """A column that must hold numbers, unlabelled."""
        cells = self.cells(self.known(name))
        if isinstance(cells, Text):
            raise InputError("type", f"the column `{name}` holds text", "it must hold numbers")
        return cells

    def column(self, name: str) -> Quantity | Text:
        """A column, labelled by row."""
        return replace(self.cells(self.known(name)), labels=self.labels())

    def known(self, name: str) -> str:
        if name not in self.names:
            message = f"the table has no column `{name}`"
            raise InputError("unknown-column", message, suggest(name, self.names))
        return name


Value: TypeAlias = Quantity | Truth | Text | Grid | Record | Table | None


def describe_value(value: Value) -> str:
    """The kind of a value, with its article, for messages."""
    if isinstance(value, Quantity):
        return describe(value.unit)
    if isinstance(value, Table):
        return "a table"
    kinds = {
        Truth: "true or false",
        Text: "text",
        Grid: "a list of lists",
        Record: "a set of results",
    }
    return kinds.get(type(value), "`none`")


def need_number(value: Value, role: str) -> Quantity:
    """`value` as a quantity. `role` says what wants one: "`sqrt`", "a sum"."""
    if isinstance(value, Quantity):
        return value
    hint = "give a number; text in quotes is not one"
    if isinstance(value, Record):
        hint = f"pick one result after a dot: {', '.join(value.fields)}"
    elif isinstance(value, Table):
        hint = f"pick one column after a dot: {', '.join(value.names)}"
    elif isinstance(value, Grid):
        hint = 'pick one item with ["label"], or reduce the items with max(…) or min(…)'
    elif isinstance(value, Truth):
        hint = "write `1 if test else 0` to turn a test into a number"
    raise InputError("type", f"{role} needs a number, not {describe_value(value)}", hint)


def need_truth(value: Value, role: str) -> Truth:
    if isinstance(value, Truth):
        return value
    message = f"{role} needs true or false, not {describe_value(value)}"
    raise InputError("type", message, "compare it with something, such as `x > 0`")


def need_text(value: Value, role: str) -> str:
    if isinstance(value, Text) and not value.is_vector:
        return str(value.data)
    message = f"{role} needs one piece of text, not {describe_value(value)}"
    raise InputError("type", message, 'put it in quotes: "…"')


def align(values: Sequence[Entries]) -> tuple[list[Any], Labels | None]:
    """The data of each value, with vectors in the first vector's order, and their labels."""
    first = next((value for value in values if value.is_vector), None)
    if first is None:
        return [value.data for value in values], None
    return [_in_order_of(first, value) for value in values], first.labels


def _in_order_of(first: Entries, other: Entries) -> Any:
    if not other.is_vector:
        return other.data
    if first.labels is None and other.labels is None:
        if len(first.data) != len(other.data):
            message = f"a list of {len(first.data)} meets a list of {len(other.data)}"
            raise InputError("length-mismatch", message, "lists combine item by item")
        return other.data
    if first.labels is None or other.labels is None:
        message = "a vector with labels meets a list that has none"
        hint = (
            "vectors combine by label, never by position: put the list in a table with the labels"
        )
        raise InputError("label-mismatch", message, hint)
    if first.labels is other.labels or first.labels.names == other.labels.names:
        return other.data
    ours, theirs = first.labels.positions, other.labels.positions
    if ours.keys() != theirs.keys():
        odd = sorted(ours.keys() ^ theirs.keys())
        message = f"the two vectors have different labels: only one has {', '.join(odd[:5])}"
        more = f" and {len(odd) - 5} more" if len(odd) > 5 else ""
        hint = "vectors combine by label: give both the same cases"
        raise InputError("label-mismatch", message + more, hint)
    return other.data[[theirs[name] for name in ours]]
