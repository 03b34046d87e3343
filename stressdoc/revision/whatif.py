"""A report with other values in the place of some of its own. No file is changed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from stressdoc.calc.statements import parse_line
from stressdoc.calc.steps import Step
from stressdoc.calc.tree import Statement
from stressdoc.calc.units import ANY, same_dimension
from stressdoc.calc.values import Entries, Quantity, describe_value
from stressdoc.diagnostics import InputError
from stressdoc.printing import prepare
from stressdoc.report.compiler import compile_report, program_of
from stressdoc.report.model import Report
from stressdoc.revision.graph import find_step, owner
from stressdoc.revision.opening import Opened
from stressdoc.revision.showing import Show

_FORM = 'write --set "lug.t_2=9.1 mm"'


@dataclass(frozen=True)
class Study:
    source: Opened
    changes: Mapping[str, Statement]
    after: Report

    @property
    def before(self) -> Report:
        return self.source.report


def study(source: Opened, changes: Mapping[str, Statement]) -> Study:
    """A value that a solver refuses ends up in the diagnostics of `after`."""
    before = source.sound()
    if not changes:
        return Study(source, changes, before)
    after = prepare(compile_report(source.path, changes=changes)).report
    for identifier in changes:
        if identifier in after.steps:
            _refuse_other_kind(before.steps[identifier], after.steps[identifier])
    diagnostics = (*source.departures, *after.diagnostics)
    return Study(source, changes, replace(after, diagnostics=diagnostics))


def read_changes(report: Report, written: Iterable[str]) -> dict[str, Statement]:
    changes = {}
    for text in written:
        name, equals, value = text.replace("＝", "=").partition("=")
        if not (equals and name.strip() and value.strip()):
            raise InputError("syntax", f"`{text}` does not give a value", _FORM)
        step = changeable(report, name)
        if step.id in changes:
            raise InputError("duplicate-name", f"`{step.id}` is set twice", "keep one of the two")
        statements = program_of(report).statements
        own = [key for key, line in statements.items() if line.parameters is None]
        variables = {key.partition(".")[2] for key in own if key.startswith(f"{step.section}.")}
        try:
            changes[step.id] = standing_in(statements[step.id], value, variables)
            _refuse_inner_calls(report, step.section, changes[step.id])
        except InputError as error:
            raise InputError(error.code, f"in `{text}`: {error.message}", error.hint) from None
    return changes


def _refuse_inner_calls(report: Report, section: str, statement: Statement) -> None:
    """A what-if replaces lines, and cannot add the one that such a call would be given."""
    for call in statement.calls:
        if call is not statement.tree and program_of(report).prints_itself(section, call):
            message = f"`{call.function}` cannot be called inside a value that is set"
            raise InputError("syntax", message, "set one of its inputs, or give its result")


def standing_in(original: Statement, value: str, variables: Iterable[str] = ()) -> Statement:
    """`original` with another right-hand side. It keeps its place, its note and its arrow."""
    given = parse_line(f"{original.name} = {value}", original.span, set(variables))
    return replace(original, tree=given.tree, unit=given.unit or original.unit)


def changeable(report: Report, name: str) -> Step:
    step = find_step(report, name)
    if step.id != owner(step.id):
        message = f"`{step.id}` is part of the working of `{owner(step.id)}`"
        hint = f"change one of its inputs; `stressdoc trace PATH {step.id}` shows them"
        raise InputError("type", message, hint)
    if step.verdict or step.kind == "accept" or not isinstance(step.value, Entries):
        message = f"`{step.id}` is not an input or the result of a formula"
        raise InputError("type", message, f"`stressdoc trace PATH {step.id}` shows its inputs")
    return step


def _refuse_other_kind(before: Step, after: Step) -> None:
    """A forgotten unit must not pass just because no formula happens to notice."""
    was, now = before.value, after.value
    if isinstance(was, Quantity) and isinstance(now, Quantity):
        is_alike = same_dimension(was.unit, now.unit) and was.unit.is_angle == now.unit.is_angle
        is_alike &= (was.unit.zero is None) == (now.unit.zero is None)
        if is_alike or ANY in (was.unit, now.unit):
            return
    elif type(was) is type(now):
        return
    message = f"`{before.id}` is {describe_value(was)}, but was set to {describe_value(now)}"
    raise InputError("unit-mismatch", message, f"the report has {Show().step(before)}")
