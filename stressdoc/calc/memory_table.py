"""A table whose columns were typed in a calculation or computed by a solver."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from stressdoc.calc.values import Labels, Quantity, Table, Text
from stressdoc.diagnostics import InputError


class MemoryTable(Table):
    def __init__(self, columns: Mapping[str, Quantity | Text], label_column: str = "") -> None:
        """`columns` are vectors of one length. `label_column` names the rows."""
        self._columns = {name: replace(cells, labels=None) for name, cells in columns.items()}
        self._label_column = label_column
        self._labels: Labels | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._columns)

    def __len__(self) -> int:
        return len(next(iter(self._columns.values())).data)

    def labels(self) -> Labels | None:
        if self._label_column and self._labels is None:
            labels = Labels(self.texts(self._label_column))
            for row, name in enumerate(labels.names):
                if not name or labels.positions[name] != row:
                    problem = f"`{name}` twice" if name else "an empty entry"
                    message = f"the column `{self._label_column}` labels the rows but has {problem}"
                    raise InputError("repeated-label", message, "give each row a label of its own")
            self._labels = labels
        return self._labels

    def cells(self, name: str) -> Quantity | Text:
        return self._columns[name]

    def texts(self, name: str) -> tuple[str, ...]:
        cells = self._columns[self.known(name)]
        if isinstance(cells, Text):
            return tuple(cells.data)
        return tuple(f"{number:.15g}" for number in cells.data)

    def select(self, rows: NDArray[np.intp]) -> "MemoryTable":
        columns = {name: replace(c, data=c.data[rows]) for name, c in self._columns.items()}
        return MemoryTable(columns, self._label_column)
