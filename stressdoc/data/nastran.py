"""`nastran("data/wing.f06", "CBAR", element=13, force="N", length="mm")`."""

from collections.abc import Iterable

import numpy as np

from stressdoc.calc.steps import MethodCall, Outcome
from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.units import Unit, describe, named, unit_of
from stressdoc.calc.values import Quantity, Text, need_number
from stressdoc.data.arguments import Arguments, phrases
from stressdoc.data.labels import CaseLabels, DataTable
from stressdoc.data.listing import provenance, rows_of
from stressdoc.diagnostics import InputError, Span
from stressdoc.source.folder import Folder
from stressdoc.source.nastran import COLUMNS, Forces, PrintFile
from stressdoc.source.tables.sheet import check_size

_NAMES = ("file", "type", "element", "force", "length", "subcase")
_USAGE = 'nastran("data/wing.f06", "CBAR", element=13, force="N", length="mm")'


def nastran(folder: Folder, opened: dict[str, PrintFile], call: MethodCall) -> Outcome:
    """`opened` keeps each file's index, so that many calls cost one pass."""
    arguments = Arguments(call, _NAMES, _USAGE, unnamed=2, required=5)
    kind = arguments.text("type", tuple(COLUMNS))
    force, length = _unit(arguments, "force", "N"), _unit(arguments, "length", "mm")
    elements = _numbers(arguments, "element")
    with arguments.about("file"):
        name = folder.name(arguments.text("file"))
        if name not in opened:
            opened[name] = PrintFile(folder.path(name), name)
    output = opened[name]
    if kind not in output.kinds:
        others = f", or choose {' or '.join(sorted(output.kinds))}" if output.kinds else ""
        hint = f"request them with FORCE(PRINT) = ALL{others}"
        span = arguments.steps["type"].span
        raise InputError("nastran", f"`{name}` holds no {kind} forces", hint, span)
    chosen = arguments.given("subcase")
    subcases = _numbers(arguments, "subcase") if chosen else sorted(output.subcases)
    with arguments.about("element"):
        rows = _rows(output, kind, elements, subcases)

    given = arguments.steps["element"].value
    columns: dict[str, Quantity | Text] = {}
    if isinstance(given, Quantity) and given.is_vector:
        columns["case"] = Text(np.array([f"{r.subcase}/{r.element}" for r in rows], dtype=object))
    columns["subcase"] = Quantity(np.array([row.subcase for row in rows], float))
    if "case" in columns:
        columns["element"] = Quantity(np.array([row.element for row in rows], float))
    moment = unit_of(force.factors + length.factors)
    values = np.array([row.values for row in rows]).T
    for column, numbers in zip(COLUMNS[kind], values, strict=True):
        is_moment = column == "torque" or column.startswith("M_")
        columns[column] = Quantity(numbers, None, moment if is_moment else force)
    table = DataTable(columns, next(iter(columns)), CaseLabels, {})

    say = phrases(call)
    part = say(
        "{kind} {elements}, subcase {subcases}",
        kind=kind,
        elements=_listed(elements),
        subcases=_listed(subcases),
    )
    items = (provenance(call, name, output.digest, part), rows_of(call, table))
    return Outcome("nastran", 1, say("Nastran element forces"), table, items, files=(name,))


def _unit(arguments: Arguments, name: str, like: str) -> Unit:
    with arguments.about(name):
        unit = parse_unit(arguments.text(name))
        if unit.dimension != named(like).dimension:
            message = (
                f"`{name}` must be the unit of {describe(named(like))}, not of {describe(unit)}"
            )
            hint = f'Nastran prints no units, so give the model\'s: {name}="{like}"'
            raise InputError("unit-mismatch", message, hint)
    return unit


def _numbers(arguments: Arguments, name: str) -> list[int]:
    with arguments.about(name):
        given = need_number(arguments.steps[name].value, f"`{name}`")
        numbers = np.atleast_1d(given.data)
        is_id = (numbers >= 1) & (numbers < 1e12) & (numbers == np.floor(numbers))
        if given.unit.factors or not len(numbers) or not is_id.all():
            message = f"`{name}` must be a whole number above zero, or a list of them"
            raise InputError("arguments", message, f"write {name}=13 or {name}=[13, 14]")
        if len(set(numbers)) < len(numbers):
            raise InputError("arguments", f"`{name}` holds a number twice", "give each once")
    return [int(number) for number in numbers]


def _rows(output: PrintFile, kind: str, elements: list[int], subcases: list[int]) -> list[Forces]:
    """Every element in every subcase, exactly once."""
    check_size(len(elements) * len(subcases) * len(COLUMNS[kind]), output.name)
    if absent := [subcase for subcase in subcases if subcase not in output.subcases]:
        message = f"`{output.name}` has no subcase {absent[0]}"
        raise InputError("nastran", message, f"it has {_listed(sorted(output.subcases))}")
    found: dict[tuple[int, int], Forces] = {}
    for row in output.forces(kind, elements, set(subcases)):
        if (first := found.setdefault((row.subcase, row.element), row)) is not row:
            message = (
                f"{kind} {row.element} is printed again in subcase {row.subcase}, "
                f"after line {first.line}"
            )
            hint = "give the output of one run, with one solution in each subcase"
            raise InputError("nastran", message, hint, Span(output.name, row.line))
    for element in elements:
        missing = [subcase for subcase in subcases if (subcase, element) not in found]
        if missing:
            message = f"`{output.name}` has no forces for {kind} {element}"
            hint = "check its number and type, and the set in the FORCE request"
            if len(missing) < len(subcases):
                message += f" in subcase {_listed(missing)}"
                hint = "print them in every subcase, or choose subcases with subcase=[1, 2]"
            raise InputError("nastran", message, hint)
    return [found[subcase, element] for subcase in subcases for element in elements]


def _listed(numbers: Iterable[int]) -> str:
    """`1–4, 7`, cut short after a dozen runs."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    texts = [str(first) if first == last else f"{first}–{last}" for first, last in runs]
    return ", ".join(texts if len(texts) <= 12 else [*texts[:10], "…", texts[-1]])
