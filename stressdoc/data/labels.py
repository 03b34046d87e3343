"""Tells the labels of load cases from those of parts, points and other rows."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from stressdoc.calc.memory_table import MemoryTable
from stressdoc.calc.values import Labels, Quantity, Text
from stressdoc.data.headings import CASE_HEADING


class CaseLabels(Labels):
    """From a column that is headed as a case. Such rows never act together."""


def kind_of_labels(heading: str) -> type[Labels]:
    return CaseLabels if CASE_HEADING.fullmatch(heading) else Labels


class DataTable(MemoryTable):
    """`digits` gives the figures to print of each column that was computed."""

    def __init__(
        self,
        columns: Mapping[str, Quantity | Text],
        label_column: str,
        kind: type[Labels],
        digits: Mapping[str, int],
    ) -> None:
        super().__init__(columns, label_column)
        self._kind, self.digits = kind, digits

    def labels(self) -> Labels | None:
        if self._labels is None and (labels := super().labels()):
            self._labels = self._kind(labels.names)
        return self._labels

    def select(self, rows: NDArray[np.intp]) -> "DataTable":
        columns = {name: replace(c, data=c.data[rows]) for name, c in self._columns.items()}
        return DataTable(columns, self._label_column, self._kind, self.digits)
