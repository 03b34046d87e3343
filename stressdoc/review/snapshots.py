"""The results and small data files that a signer saw. They explain a later change, and never
decide whether there was one."""

from contextlib import suppress
from typing import Any

from stressdoc.calc.steps import Margin
from stressdoc.calc.values import Quantity
from stressdoc.diagnostics import InputError
from stressdoc.report.model import Report
from stressdoc.results import jsonable
from stressdoc.review.fingerprints import Content
from stressdoc.review.status import FRONT, own_folder

_TEXT_FILES = (".csv", ".tsv", ".txt")
_LARGEST_FILE = 32_000


def snapshot(report: Report, content: Content) -> Content:
    section = content["place"]["section"]
    values: dict[str, Any] = {}
    for identifier in content.get("definitions", ()):
        step = report.steps[identifier]
        if isinstance(value := step.value, Quantity) and not (value.is_vector or step.verdict):
            values[identifier] = {"value": float(value.data), "unit": str(value.unit)}
    margins = {
        step.id: {"value": float(margin.value), "shown": margin.shown, "case": margin.case}
        for step in report.judged
        if isinstance(margin := step.verdict, Margin) and section in (FRONT, step.section)
    }
    files = {name: lines for name in content["files"] if (lines := file_lines(report, name))}
    return {"values": jsonable(values), "margins": jsonable(margins), "files": files}


def file_lines(report: Report, name: str) -> list[str]:
    """None of a file that is large, or is not text."""
    if name.lower().endswith(_TEXT_FILES):
        with suppress(InputError):
            return own_folder(report).text(name, _LARGEST_FILE).rstrip("\n").split("\n")
    return []
