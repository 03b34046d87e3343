"""The sheet on which a solver works. What it computes here is what the report prints."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NoReturn, TypeVar

import numpy as np

from stressdoc.calc import tree
from stressdoc.calc.arithmetic import compare, convert
from stressdoc.calc.evaluator import Evaluator
from stressdoc.calc.exhibits import Exhibit
from stressdoc.calc.formulas import bind_path, displayed, formula_step
from stressdoc.calc.numbers import format_entry, pretty_unit, with_unit
from stressdoc.calc.statements import parse_formula
from stressdoc.calc.steps import Item, Life, MethodCall, PerCase, Requirement, Step
from stressdoc.calc.substitution import as_typed
from stressdoc.calc.tree import Remark
from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.units import display_unit
from stressdoc.calc.values import (
    Entries,
    Grid,
    Quantity,
    Table,
    Text,
    Value,
    align,
    need_number,
    need_text,
    need_truth,
)
from stressdoc.calc.verdicts import requirement
from stressdoc.diagnostics import InputError, Span
from stressdoc.phrases import Phrases
from stressdoc.solvers.inputs import Input
from stressdoc.source.inlines import RichText
from stressdoc.source.settings import Reference

T = TypeVar("T")


class Working:
    """Formulas are written in the calc language, so they take any units and any number of cases.

    Every piece of text is a template for `say`: see `stressdoc.phrases`.
    """

    def __init__(
        self, call: MethodCall, inputs: Sequence[Input], arguments: dict[str, Step], say: Phrases
    ) -> None:
        self._call = call
        self.say = say
        self.steps = {
            spec.name: replace(arguments[spec.name], note=say(spec.description))
            for spec in inputs
            if spec.name in arguments
        }
        self.items: list[Item] = list(self.steps.values())
        self.sources: list[Reference] = []
        self._arguments = tuple(self.steps)
        self._lists = {spec.name for spec in inputs if spec.is_list or spec.kind == "any"}
        self.cases: Entries | None = None
        """A vector over the load cases, whose order every array here follows. None for one case."""
        for name in self._arguments:
            value = self.steps[name].value
            if isinstance(value, Grid):
                self.run_over(value.items[0], about=name)
            elif isinstance(value, Entries) and name not in self._lists:
                self.run_over(value, about=name)

    # Reading values

    def given(self, name: str) -> bool:
        """Whether an optional input has a value."""
        return name in self.steps

    def value(self, formula: str) -> Value:
        """The value of a name or a formula. Nothing is printed."""
        statement = parse_formula(formula)
        return self.guard(self._evaluator(statement.tree).evaluate, statement.tree)

    def number(self, formula: str, unit: str = "") -> Any:
        """A float in `unit`; or an array, for a list or over the cases; or items by cases."""
        value = self.value(formula)
        if isinstance(value, Grid):
            return np.array(
                [self._in_case_order(convert(i, parse_unit(unit))) for i in value.items]
            )
        quantity = convert(need_number(value, f"`{formula}`"), parse_unit(unit))
        return quantity.data if formula in self._lists else self._in_case_order(quantity)

    def scalar(self, name: str, unit: str = "") -> float:
        """A value that the method cannot let vary from case to case."""
        number = self.number(name, unit)
        if np.ndim(number):
            self.refuse(f"`{name}` must be one value here", 'pick one with x["label"]', about=name)
        return float(number)

    def text(self, name: str) -> str:
        return need_text(self.value(name), f"`{name}`")

    def table(self, name: str) -> Table:
        table = self.value(name)
        assert isinstance(table, Table)
        return table

    def holds(self, test: str) -> bool:
        """Whether `test` is true in any case."""
        return bool(np.any(need_truth(self.value(test), "a test").data))

    def run_over(self, vector: Entries, about: str = "") -> None:
        """Take the load cases from `vector`, as when they come in a table."""
        if vector.is_vector:
            self.cases = self.cases or vector
            try:
                align([self.cases, vector])
            except InputError as error:
                error.span = self._span_of(about)
                raise

    # Printing

    def let(self, formula: str, note: str = "", /, **fields: object) -> Value:
        """Evaluate `name = formula` and print it as a numbered equation."""
        step = self._formula(formula, note, fields)
        if any(self._reads_list(node) for node in step.bindings) and _is_vector(step.value):
            self._lists.add(step.name)
        return self._add(step)

    def put(
        self,
        name: str,
        value: Any,
        unit: str = "",
        note: str = "",
        /,
        *,
        depends: Sequence[str] | None = None,
        is_list: bool = False,
        **fields: object,
    ) -> Value:
        """Record a value that was looked up or found numerically.

        `value` is a number, text, an array over the cases (or with `is_list`, a list), or any
        value of the language. `depends` names what it came from; by default, every input.
        """
        if not isinstance(value, Entries | Grid | Table) and not hasattr(value, "fields"):
            value = self._wrap(value, unit, is_list)
        for part in value.items if isinstance(value, Grid) else (value,):
            if isinstance(part, Quantity) and np.any(np.isnan(part.data)):
                self.refuse(f"`{name}` has no solution for these inputs", "check their sizes")
        if is_list:
            self._lists.add(name)
        call = self._call
        origins = self._arguments if depends is None else depends
        return self._add(
            Step(
                f"{call.id}.{name}",
                name,
                "result",
                call.span,
                None,
                displayed(value, call.settings.units),
                call.digits,
                depends=tuple(self.steps[origin].id for origin in origins if origin in self.steps),
                note=self._say(note, fields),
            )
        )

    def note(self, sentence: str, /, **fields: object) -> None:
        self.items.append(Remark(self.say(sentence, **fields)))

    def show(self, exhibit: Exhibit) -> None:
        """Print a table, drawing or plot that is the same in every case."""
        self.items.append(exhibit)

    def per_case(self, make: Callable[["Case"], Iterable[Exhibit | Remark]]) -> None:
        """Print what `make` gives, once for each case that is critical in the section."""
        self.items.append(
            PerCase(
                self.cases, lambda position: self.guard(lambda: list(make(Case(self, position))))
            )
        )

    def cite(self, source: Reference) -> None:
        """Add a source that only this call used."""
        self.sources.append(source)

    def format(self, number: float, unit: str = "") -> str:
        """A number in `unit`, as text in the report's own unit for it."""
        shown = displayed(Quantity(np.float64(number), None, parse_unit(unit)), self.system)
        return format_entry(need_number(shown, "format"), self._call.digits)

    def in_report_units(self, numbers: Any, unit: str) -> tuple[Any, str]:
        """Numbers in `unit`, converted for a table or an axis, with the sign of their new unit."""
        given = parse_unit(unit)
        shown = display_unit(given, self.system)
        return Quantity(np.asarray(numbers, float)[()], None, given).to(shown).data, pretty_unit(
            shown
        )

    @property
    def system(self) -> str:
        return self._call.settings.units

    @property
    def digits(self) -> int:
        return self._call.digits

    # Judging

    def limit(self, test: str, message: str, hint: str, *, about: str = "") -> None:
        """Refuse unless `test` holds in every case. The error points at the argument `about`."""
        truth = need_truth(self.value(test), "a limit")
        if np.all(truth.data):
            return
        position = int(np.argmin(truth.data))
        found = []
        for node, binding in self._evaluator(parse_formula(test).tree).bindings.items():
            value = binding.value
            if isinstance(node, tree.Name) and isinstance(value, Quantity):
                if value.is_vector and truth.is_vector:
                    value = replace(value, data=align([truth, value])[0][1]).at(position)
                if not value.is_vector:
                    found.append(f"{'.'.join(node.parts)} is {format_entry(value, 6)}")
        case = f" in {truth.name_of(position)}" if truth.is_vector else ""
        details = ", ".join(dict.fromkeys(found)).replace("\u00a0", " ")
        self.refuse(f"{message} ({details}{case})" if found else message, hint, about=about)

    def refuse(self, message: str, hint: str, *, about: str = "") -> NoReturn:
        raise InputError("limit", f"{self._call.function}: {message}", hint, self._span_of(about))

    def warn(
        self, code: str, sentence: str, hint: str, /, *, about: str = "", **fields: object
    ) -> None:
        """A warning, which the analyst can answer with `accept(code, reason)`."""
        self._call.found.warn(code, self.say.plain(sentence, **fields), hint, self._span_of(about))

    def require(self, formula: str, sentence: str, /, **fields: object) -> None:
        """Print `name = test` as a check that fails the run as the analyst's `require` does."""
        step = self._formula(formula, "", {})
        pending = Requirement(False, self.say(sentence, **fields), waiver=self._option("waiver"))
        verdict = requirement(need_truth(step.value, "a requirement"), pending)
        self._add(replace(step, kind="require", verdict=verdict, named=False))

    def life(self, name: str, measure: str, *, at_most: str = "", at_least: str = "") -> None:
        """List the step `name` in the summary of fatigue results, in its worst case.

        `at_most` or `at_least` is a formula for what is required. Inputs named `location` and
        `waiver` label and waive it.
        """
        step = self.steps[name]
        achieved = need_number(step.value, f"`{name}`")
        required, passed, score = None, True, achieved.data
        if bound := at_most or at_least:
            required = convert(need_number(self.value(bound), f"`{bound}`"), achieved.unit)
            passed = bool(np.all(compare("<=" if at_most else ">=", achieved, required).data))
            (ours, theirs), labels = align([achieved, required])
            ours, theirs = (side[()] for side in np.broadcast_arrays(ours, theirs))
            achieved, required = (Quantity(side, labels, achieved.unit) for side in (ours, theirs))
            score = np.divide(theirs, ours) if at_most else np.divide(ours, theirs)
        worst = int(np.argmin(score))
        verdict = Life(
            self.say(measure),
            achieved.at(worst),
            required.at(worst) if required else None,
            passed,
            worst if _is_vector(step.value) else None,
            achieved.name_of(worst) if achieved.is_vector else None,
            self._option("location"),
            self._option("waiver"),
            bool(at_most),
        )
        self.steps[name] = self.items[self.items.index(step)] = replace(step, verdict=verdict)

    def guard(self, function: Callable[..., T], *arguments: object) -> T:
        """Run solver code. Its errors point at the analyst's call, and a fault is no traceback."""
        name = self._call.function
        try:
            return function(*arguments)
        except InputError as error:
            if error.span is None or not error.span.file:
                error.span, error.message = self._call.span, f"{name}: {error.message}"
            raise
        except Exception as error:
            message = f"the solver `{name}` failed: {type(error).__name__}: {error}"
            hint = "check the sizes of its inputs, and report this to the solver's author"
            raise InputError("solver-failed", message, hint, self._call.span) from error

    def _option(self, name: str) -> str:
        return self.text(name) if self.given(name) else ""

    def _say(self, note: str, fields: dict[str, object]) -> RichText:
        return self.say(note, **fields) if note else ()

    def _span_of(self, name: str) -> Span:
        return self.steps[name].span if name in self.steps else self._call.span

    def _evaluator(self, formula: tree.Node) -> Evaluator:
        return Evaluator(
            {
                node: bind_path(self.steps[node.parts[0]], node.parts[1:], {})
                for node in tree.walk(formula)
                if isinstance(node, tree.Name)
            }
        )

    def _formula(self, formula: str, note: str, fields: dict[str, object]) -> Step:
        call, statement = self._call, parse_formula(formula)
        evaluator = self._evaluator(statement.tree)
        identifier = f"{call.id}.{statement.name}"
        step = formula_step(identifier, statement, evaluator, self.system, call.digits)
        return replace(step, span=call.span, note=self._say(note, fields))

    def _reads_list(self, node: tree.Node) -> bool:
        return isinstance(node, tree.Name) and node.parts[0] in self._lists

    def _add(self, step: Step) -> Value:
        if step.name in self.steps:
            raise ValueError(f"`{step.name}` is defined twice in the working")
        self.steps[step.name] = step
        self.items.append(step)
        return step.value

    def _wrap(self, value: Any, unit: str, is_list: bool) -> Entries:
        data = np.asarray(value)
        labels = self.cases.labels if self.cases and data.ndim and not is_list else None
        if data.dtype.kind in "UO":
            return Text(data.astype(object) if data.ndim else str(value), labels)
        return Quantity(data.astype(float)[()], labels, parse_unit(unit))

    def _in_case_order(self, value: Entries) -> Any:
        if self.cases and self.cases.labels and value.labels:
            return align([self.cases, value])[0][1]
        return value.data


class Case:
    """One load case of a solver's working, for drawing it."""

    def __init__(self, working: Working, position: int) -> None:
        self._working = working
        self.position = position
        """Its place in arrays over the cases; 0 when there is one case."""

    def pick(self, array: Any) -> Any:
        """This case of an array whose last axis runs over the cases."""
        over_cases = self._working.cases is not None and np.ndim(array)
        return np.asarray(array)[..., self.position][()] if over_cases else array

    def number(self, formula: str, unit: str = "") -> Any:
        """A float in `unit`, or an array for a list."""
        numbers = self._working.number(formula, unit)
        is_list = formula in self._working._lists and np.ndim(numbers) == 1
        return numbers if is_list else self.pick(numbers)

    def format(self, name: str) -> str:
        """A value with its unit, as the working prints it."""
        step = self._working.steps[name]
        typed = as_typed(step)
        if isinstance(typed, tree.Number) and isinstance(step.value, Quantity):
            return with_unit(typed.text, step.value.unit)
        assert isinstance(step.value, Entries)
        data = self.pick(self._working._in_case_order(step.value))
        return format_entry(replace(step.value, data=data, labels=None), step.digits)


def _is_vector(value: Value) -> bool:
    return isinstance(value, Entries) and value.is_vector
