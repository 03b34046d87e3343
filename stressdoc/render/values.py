"""Symbols and values as plain HTML, for sentences and table rows."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from markupsafe import Markup

from stressdoc.calc import tree
from stressdoc.calc.numbers import format_entry, format_margin, with_unit
from stressdoc.calc.steps import Margin, Step
from stressdoc.calc.substitution import LONGEST_LIST, as_typed, given_digits
from stressdoc.calc.symbols import written
from stressdoc.calc.units import PLAIN
from stressdoc.calc.values import Entries, Grid, Quantity, Record, Table
from stressdoc.phrases import Phrases
from stressdoc.report.model import ShownCase


@lru_cache(maxsize=65536)
def symbol_html(name: str) -> Markup:
    owner, _, own = name.rpartition(".")
    form = written(own)
    html = Markup("{}{}").format(owner and f"{owner}.", form.prefix)
    html += Markup("<i>{}</i>").format(form.base) if form.is_italic else form.base
    html += "′" * form.primes
    return html + Markup("<sub>{}</sub>").format(form.subscript) if form.subscript else html


def literal_text(node: tree.Node) -> str:
    """A value as it was typed."""
    match node := tree.ungrouped(node):
        case tree.Number():
            return with_unit(node.text, node.unit or PLAIN)
        case tree.Unary():
            return node.operator.replace("-", "−") + literal_text(node.operand)
        case tree.ListOf():
            items = ", ".join(literal_text(item) for item in node.items)
            return f"[{items}]{with_unit('', node.unit or PLAIN)}"
        case tree.String():
            return node.text
        case tree.Constant():
            return node.name
    raise TypeError(node)


def entry_text(step: Step, entry: Entries) -> str:
    """One entry of a step's value."""
    if isinstance(entry, Quantity):
        origin = step.repeats or step
        if isinstance(origin.verdict, Margin):
            return format_margin(entry.data)
        if step.repeats and (digits := given_digits(origin, entry.data, step.digits)):
            return format_entry(entry, digits)
    return format_entry(entry, step.digits)


def value_text(step: Step, cases: Sequence[ShownCase], say: Phrases) -> str:
    """A step's value in a few words. Of a long vector, only the entries of `cases`."""
    value = step.value
    if (typed := as_typed(step)) and not cases:
        return literal_text(typed)
    if isinstance(value, Table):
        return say.plain("table of {count} rows", count=len(value))
    if isinstance(value, Record):
        return ", ".join(value.fields)
    if isinstance(value, Grid):
        return say.plain("{count} items in each case", count=len(value.items))
    if value is None:
        return "none"
    if not value.is_vector:
        return entry_text(step, value)
    if not cases:
        return (
            "[" + ", ".join(entry_text(step, value.at(at)) for at in range(len(value.data))) + "]"
        )
    if cases[0].reason != "critical" and len(value.data) <= LONGEST_LIST:
        return largest_entries(step, LONGEST_LIST)
    return "; ".join(
        f"{entry_text(step, value.at(case.position))} ({case_text(case, len(value.data), say)})"
        for case in cases
    )


def case_text(case: ShownCase, count: int, say: Phrases) -> str:
    if case.reason == "largest":
        return say.plain("{case}, largest of {count}", case=case.label, count=count)
    if case.reason == "first":
        return say.plain("{case}, first of {count}", case=case.label, count=count)
    return case.label


def largest_entries(step: Step, most: int) -> str:
    """A vector's entries with their labels: all in order if few, or else the largest first."""
    value = step.value
    assert isinstance(value, Entries)
    positions = np.arange(len(value.data))
    if len(positions) > most and isinstance(value, Quantity):
        positions = np.argsort(-abs(value.data), kind="stable")
    return "; ".join(
        f"{value.name_of(at)}:\u00a0{entry_text(step, value.at(at))}" for at in positions[:most]
    )
