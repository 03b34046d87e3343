"""What a solver takes, and the checks on what it is given."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from stressdoc.calc.arithmetic import Arithmetic, check_fit
from stressdoc.calc.evaluator import Evaluator
from stressdoc.calc.formulas import formula_step
from stressdoc.calc.statements import parse_formula
from stressdoc.calc.steps import MethodCall, Step
from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.units import ANY, PLAIN, describe, display_unit
from stressdoc.calc.values import (
    Grid,
    Quantity,
    Table,
    Value,
    describe_value,
    need_number,
    need_text,
    need_truth,
)
from stressdoc.diagnostics import InputError, suggest

_NOT_UNITS = ("text", "flag", "table", "any")
_RULES: dict[str, tuple[Callable[[Any], Any], str]] = {
    "positive": (lambda x: x <= 0, "above zero"),
    "nonnegative": (lambda x: x < 0, "zero or more"),
    "count": (lambda x: (x < 1) | (x != np.floor(x)), "a whole number, 1 or more"),
}


@dataclass(frozen=True)
class Input:
    """One argument of a solver."""

    name: str
    kind: str
    """A unit of the right kind, such as "mm" ("" for a plain number), or "text", "flag",
    "table" or "any"."""
    description: str
    default: str | None = None
    """In the calc language, such as "0 deg". "none" makes it optional; None, required."""
    rule: Literal["positive", "nonnegative", "count", "any"] = "positive"
    choices: tuple[str, ...] = ()
    is_list: bool = False
    """True for a bolt pattern or a spectrum. Any other vector is a set of load cases."""

    @property
    def kind_in_words(self) -> str:
        words = {"text": "text", "flag": "true or false", "table": "a table", "any": ""}
        kind = words[self.kind] if self.kind in _NOT_UNITS else describe(parse_unit(self.kind))
        if self.choices:
            kind = " or ".join(f'"{choice}"' for choice in self.choices)
        return f"a list, each {kind}".removesuffix(", each ") if self.is_list else kind


def match_arguments(call: MethodCall, inputs: Sequence[Input]) -> dict[str, Step]:
    """A checked step for each input that has a value, in the order of `inputs`."""
    names = [spec.name for spec in inputs]
    given: dict[str, Step] = {}
    for position, argument in enumerate(call.arguments):
        name = argument.name or names[0]
        if not argument.name and position > 0:
            message = f"only the first argument of `{call.function}` may go without a name"
            raise InputError("arguments", message, f"name them: {', '.join(names)}", argument.span)
        if name not in names:
            message = f"`{call.function}` has no argument `{name}`"
            raise InputError("arguments", message, suggest(name, names), argument.span)
        if name in given:
            raise InputError("arguments", f"`{name}` is given twice", "remove one", argument.span)
        if argument.value is not None:
            given[name] = replace(argument, id=f"{call.id}.{name}", name=name)
    if missing := [s.name for s in inputs if s.default is None and s.name not in given]:
        message = f"`{call.function}` needs {', '.join(f'`{name}`' for name in missing)}"
        raise InputError("arguments", message, f"see `stressdoc methods {call.function}`")
    steps, errors = {}, []
    for spec in inputs:
        if step := given.get(spec.name) or _default(call, spec):
            try:
                value = _checked(spec, step.value, call.settings.units)
            except InputError as error:
                error.span = step.span
                errors.append(error)
            else:
                steps[spec.name] = replace(step, value=value)
    for problem in errors[1:]:
        call.found.add(problem, call.span)
    if errors:
        raise errors[0]
    return steps


def _default(call: MethodCall, spec: Input) -> Step | None:
    if spec.default in (None, "none"):
        return None
    statement = parse_formula(f"{spec.name} = {spec.default}")
    identifier = f"{call.id}.{spec.name}"
    step = formula_step(identifier, statement, Evaluator({}), call.settings.units, call.digits)
    return replace(step, kind="argument", span=call.span)


def _checked(spec: Input, value: Value, system: str) -> Value:
    role = f"`{spec.name}`"
    if spec.kind == "text":
        text = need_text(value, role)
        if spec.choices and text not in spec.choices:
            raise InputError("limit", f'{role} cannot be "{text}"', suggest(text, spec.choices))
    elif spec.kind == "flag":
        if need_truth(value, role).is_vector:
            raise InputError("type", f"{role} cannot vary by case", "give true or false")
    elif spec.kind == "table":
        if not isinstance(value, Table):
            message = f"{role} needs a table, not {describe_value(value)}"
            raise InputError("type", message, 'use table("file.csv") or table(column=[…], …)')
    elif spec.kind != "any":
        if spec.is_list and isinstance(value, Grid):
            return replace(value, items=tuple(_number(spec, item, system) for item in value.items))
        return _number(spec, need_number(value, role), system)
    return value


def _number(spec: Input, number: Quantity, system: str) -> Quantity:
    role, wanted = f"`{spec.name}`", parse_unit(spec.kind)
    message = f"{role} must be {describe(wanted)}, not {describe(number.unit)}"
    check_fit(number.unit, wanted, message)
    if (wanted.is_angle and number.unit is PLAIN) or (wanted is PLAIN and number.unit.is_angle):
        raise InputError("unit-mismatch", message, "an angle takes deg or rad; a ratio takes none")
    if number.unit is ANY:
        number = number.to(display_unit(wanted, system))
    refuse = Arithmetic().refuse_where
    refuse(~np.isfinite(number.data), number, "limit", f"{role} is infinite", "give a finite value")
    if spec.rule in _RULES:
        breaks, allowed = _RULES[spec.rule]
        hint = f"it is: {spec.description[:1].lower()}{spec.description[1:]}".replace("`", "")
        refuse(breaks(number.base), number, "limit", f"{role} must be {allowed}", hint)
    return number
