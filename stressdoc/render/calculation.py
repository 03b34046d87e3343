"""Sorts a calculation's entries into the pieces that the templates lay out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import ClassVar

import numpy as np
from markupsafe import Markup, escape

from stressdoc.calc import tree
from stressdoc.calc.exhibits import Listing
from stressdoc.calc.numbers import format_entry, format_margin
from stressdoc.calc.steps import Margin, Requirement, Step
from stressdoc.calc.substitution import as_typed
from stressdoc.calc.symbols import written
from stressdoc.calc.tree import Remark
from stressdoc.calc.values import Entries, Quantity, Record, Text, Truth
from stressdoc.render.equations import StepEquations
from stressdoc.render.fonts import text_width
from stressdoc.render.maths.formula import WORD, symbol
from stressdoc.render.maths.model import Atom, Equation, Space, row
from stressdoc.render.values import largest_entries, literal_text, symbol_html, value_text
from stressdoc.render.writer import Writer
from stressdoc.report.model import Calculation, Printed, PrintedExhibit, PrintedStep, Section
from stressdoc.source.inlines import Citation, RichText

_SYMBOL_EM, _VALUE_EM = 4.5, 12.0  # the room in a row's first two columns


@dataclass(frozen=True)
class ValueRow:
    printed: PrintedStep
    symbol: Markup
    value: Markup
    note: Markup
    source: Markup
    number: str
    columns: int
    """How many columns the symbol and value run across together, or 0 if each fits its own."""


@dataclass(frozen=True)
class Rows:
    kind: ClassVar = "rows"
    rows: list[ValueRow]


@dataclass(frozen=True)
class Formula:
    kind: ClassVar = "formula"
    printed: PrintedStep
    note: Markup
    equations: Markup
    others: Markup
    """A vector's other entries, where no margin picks one."""
    worst: list[tuple[str, ...]]
    """A margin's worst cases: case, allowable, applied, margin."""
    case_count: int


@dataclass(frozen=True)
class Working:
    kind: ClassVar = "working"
    printed: PrintedStep
    note: Markup
    source: Markup
    pieces: list["Piece"]
    value: str


@dataclass(frozen=True)
class Single:
    kind: str
    entry: Printed


Piece = Rows | Formula | Working | Single


def pieces(entries: Sequence[Printed], writer: Writer) -> list[Piece]:
    result: list[Piece] = []
    for is_row, group in groupby(entries, _is_row):
        if is_row:
            result.append(Rows([_row(e, writer) for e in group if isinstance(e, PrintedStep)]))
        else:
            result += [_piece(entry, writer) for entry in group]
    return result


def symbol_index(section: Section, writer: Writer) -> Markup:
    """Each of the analyst's symbols with its equation number, for following them on paper."""
    printed = [
        entry
        for content in section.contents
        if isinstance(content, Calculation)
        for entry in content.entries
        if isinstance(entry, PrintedStep)
        and entry.step.named
        and entry.step.kind != "root"
        and entry.target.number
    ]
    printed.sort(key=lambda entry: [str(part).casefold() for part in written(entry.step.name)[1:]])
    entries = [
        row(symbol(entry.step.name), WORD, Atom(f"({entry.target.number})", "text"), Space(1.2))
        for entry in printed
    ]
    # As maths, because WeasyPrint takes many times longer over hundreds of subscripts.
    return writer.maths([Equation(tuple(entries), inline=True, size=0.85)] if entries else [])


def _is_row(entry: Printed) -> bool:
    if not isinstance(entry, PrintedStep):
        return False
    step = entry.step
    if step.kind == "argument":
        return isinstance(step.tree, tree.Name) or bool(step.tree and tree.is_literal(step.tree))
    return step.kind in ("input", "result")


def _row(printed: PrintedStep, writer: Writer) -> ValueRow:
    step = printed.step
    text = value_text(step, printed.cases, writer.say)
    value = escape(text)
    if isinstance(step.tree, tree.Name):
        origin = writer.report.targets[step.bindings[step.tree].step.id]
        name = ".".join(step.tree.parts)
        if isinstance(step.value, Record):
            value = writer.link(origin, symbol_html(name))
        elif name == step.name:
            value = writer.link(origin, value)
        else:
            value = writer.link(origin, symbol_html(name)) + " = " + value
    elif step.tree and not as_typed(step):  # an arrow converted it
        value = escape(f"{literal_text(step.tree)} = ") + value
    note, cited = _split_sources(step.note)
    number = "" if step.kind == "argument" else printed.target.number
    source = Markup(" ").join(map(writer.inline, cited))
    form = written(step.name)
    symbol_width = text_width(form.base) + 0.72 * text_width(form.subscript)
    value_width = text_width(f"= {value.striptags()}")
    columns = 2 if symbol_width > _SYMBOL_EM or value_width > _VALUE_EM else 0
    columns += symbol_width + value_width > _SYMBOL_EM + _VALUE_EM + 0.5
    return ValueRow(
        printed, symbol_html(step.name), value, writer.text(note), source, number, columns
    )


def _split_sources(note: RichText) -> tuple[RichText, list[Citation]]:
    """The citations that end a note have a column of their own."""
    end = len(note)
    while end and (
        isinstance(last := note[end - 1], Citation) or (isinstance(last, str) and not last.strip())
    ):
        end -= 1
    return note[:end], [piece for piece in note[end:] if isinstance(piece, Citation)]


def _piece(entry: Printed, writer: Writer) -> Piece:
    if isinstance(entry, Remark):
        return Single("remark", entry)
    if isinstance(entry, PrintedExhibit):
        return Single("listing" if isinstance(entry.exhibit, Listing) else "figure", entry)
    step = entry.step
    if step.kind == "accept":
        return Single("accept", entry)
    if step.outcome:
        value = value_text(step, entry.cases, writer.say) if isinstance(step.value, Entries) else ""
        note, cited = _split_sources(step.note)
        source = Markup(" ").join(map(writer.inline, cited))
        return Working(entry, writer.text(note), source, pieces(entry.inner, writer), value)
    number = "" if step.kind == "argument" else entry.target.number
    equations = StepEquations(step, writer.report.targets, writer.say).equations(
        entry.cases, number
    )
    most = writer.report.settings.worst_cases
    count = len(step.value.data) if isinstance(step.value, Entries) and entry.cases else 0
    others = Markup("")
    is_judged = step.verdict or (step.kind == "argument" and isinstance(step.value, Truth))
    if count > 1 and entry.cases[0].reason in ("largest", "first") and not is_judged:
        listed = largest_entries(step, most)
        is_sorted = count > most and not isinstance(step.value, Text)
        others = (
            writer.words(
                "Largest {shown} of {count}: {values}", shown=most, count=count, values=listed
            )
            if is_sorted
            else escape(listed + "; …" * (count > most))
        )
    return Formula(
        entry,
        _note(step, writer),
        writer.maths(equations),
        others,
        _worst_cases(step, most, writer),
        count,
    )


def _note(step: Step, writer: Writer) -> Markup:
    verdict, parts = step.verdict, [writer.text(step.note)]
    if isinstance(verdict, Margin):
        basis = writer.say.plain(verdict.basis) if verdict.basis else ""
        case = verdict.case if verdict.position is None else ""
        labels = ", ".join(filter(None, (verdict.location, verdict.mode, case, basis)))
        title = (
            writer.words("Margin of safety: {labels}", labels=labels)
            if labels
            else writer.words("Margin of safety")
        )
        parts.insert(0, Markup("<b>{}</b>").format(title))
    elif isinstance(verdict, Requirement):
        title = (
            writer.words("Requirement: {labels}", labels=verdict.text)
            if verdict.text
            else writer.words("Requirement")
        )
        parts.insert(0, title)
    return Markup(" — ").join(filter(None, parts))


def margin_cells(margin: Margin, digits: int, writer: Writer) -> tuple[str, str, str]:
    """The allowable, the applied value and the margin."""
    shown = format_margin(margin.value)
    shown = writer.say.plain("High") if shown == "High" else shown.replace("-", "−")
    return format_entry(margin.allowable, digits), format_entry(margin.applied, digits), shown


def _worst_cases(step: Step, most: int, writer: Writer) -> list[tuple[str, ...]]:
    margin, value = step.verdict, step.value
    if not (isinstance(margin, Margin) and isinstance(value, Quantity) and np.size(value.data) > 1):
        return []
    rows: list[tuple[str, ...]] = []
    for at in np.argsort(value.data, kind="stable")[:most]:
        allowable, applied = (side.at(at) for side in margin.every_case)
        one = replace(margin, value=value.data[at], allowable=allowable, applied=applied)
        rows.append((value.name_of(at), *margin_cells(one, step.digits, writer)))
    return rows
