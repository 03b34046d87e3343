"""Evaluates all sections' statements in the order of their dependencies."""

import copy
import sys
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from stressdoc.calc import functions, tree
from stressdoc.calc.evaluator import Evaluator
from stressdoc.calc.formulas import (
    as_shown_at_source,
    bind_for_selection,
    bind_path,
    dependencies,
    displayed,
    formula_step,
)
from stressdoc.calc.memory import Evaluated, Link, Memory
from stressdoc.calc.naming import Namer
from stressdoc.calc.statements import ParsedSection, parse_line
from stressdoc.calc.steps import Binding, Method, MethodCall, Step
from stressdoc.calc.tree import Call, Name, Node, Remark, Statement
from stressdoc.calc.units import is_unit
from stressdoc.calc.verdicts import VERDICTS
from stressdoc.diagnostics import MOST_SUGGESTIONS, Diagnostics, InputError, suggest
from stressdoc.source.blocks import MAX_NESTING, CalcBlock
from stressdoc.source.inlines import InlineValue
from stressdoc.source.settings import Settings

MAX_OPERATIONS = 50_000
"""In one call of the analyst's own function, with the functions that it calls written out."""


@contextmanager
def calculating() -> Iterator[None]:
    """The conditions for evaluating: room for the deepest formula, and numpy's warnings off.

    Every operator checks its own result, so those warnings would only repeat a diagnostic.
    """
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 10_000))
    with np.errstate(all="ignore"):
        yield


class _AlreadyReported(Exception):
    """A value that this one needs has failed, and that error stands for both."""


class Program:
    def __init__(
        self,
        sections: Mapping[str, ParsedSection],
        methods: Mapping[str, Method],
        settings: Settings,
        found: Diagnostics,
    ) -> None:
        self._sections, self._methods = sections, methods
        self._settings, self._found = settings, found
        self._namers = {
            key: Namer(parsed, methods.__contains__) for key, parsed in sections.items()
        }
        self._names = {key: set(parsed.names) for key, parsed in sections.items()}
        self._sizes: dict[str, tuple[int, int]] = {}
        self._suggestions_left = MOST_SUGGESTIONS
        self.statements: dict[str, Statement] = {}
        self.steps: dict[str, Step] = {}
        """Every step that was evaluated, those inside a method's working too."""
        self._layout = {
            block: [entry for line in lines for entry in self._declare(section, line)]
            for section, parsed in sections.items()
            for block, lines in parsed.blocks.items()
        }

    def run(self, only: Collection[str] | None = None, memory: Memory | None = None) -> None:
        memory = memory or Memory()
        earlier = memory.take_evaluated(self._settings)
        links = {}
        for identifier in self.statements if only is None else only:
            try:
                links[identifier] = self._links_of(identifier, earlier.get(identifier))
            except InputError as error:
                self._found.add(error, self.statements[identifier].span)
        for identifier in self._in_order(links):
            statement, own, before = (
                self.statements[identifier],
                links[identifier],
                self._found.count,
            )
            made_from = statement, own, [self.steps.get(link.target) for link in own]
            try:
                if (kept := earlier.get(identifier)) and kept[:3] == made_from:
                    step = kept.step
                else:
                    step = self._evaluate(identifier, statement, self._bind(own, statement))
            except InputError as error:
                self._found.add(error, statement.span)
            except _AlreadyReported:
                pass
            else:
                self.steps.update({inner.id: inner for inner in step.with_inner_steps()})
                # A method's files may change, and evaluating a function also measures it.
                if self._found.count == before and step.kind not in ("method", "function"):
                    memory.evaluated[identifier] = Evaluated(*made_from, step)

    def _links_of(self, identifier: str, kept: Evaluated | None) -> list[Link]:
        section, statement = identifier.partition(".")[0], self.statements[identifier]
        # The same statement means the same section, but any other section may have changed.
        if (
            kept
            and kept.statement is statement
            and all(link.target.startswith(f"{section}.") for link in kept.links)
        ):
            return kept.links
        return self._link(section, statement)

    def trial(
        self, changes: Mapping[str, Statement], again: Collection[str]
    ) -> tuple[Mapping[str, Step], Diagnostics]:
        """The steps with other statements in place, evaluating only those in `again`."""
        other = copy.copy(self)
        other.statements, other.steps = {**self.statements, **changes}, dict(self.steps)
        other._found, other._sizes = Diagnostics(), dict(self._sizes)
        for identifier in again:
            for inner in self.steps[identifier].with_inner_steps():
                del other.steps[inner.id]
        other.run(again)
        return other.steps, other._found

    def with_methods_of(self, other: "Program") -> "Program":
        """For a trial that reads the data files of another revision."""
        mixed = copy.copy(self)
        mixed._methods = other._methods
        return mixed

    def prints_itself(self, section: str, node: Node) -> bool:
        """Whether it calls a solver, table or margin, which needs a line of its own."""
        return self._namers[section].prints_itself(node)

    def needs(self, identifier: str) -> list[str]:
        """The statements that one statement names, in reading order."""
        links = self._link(identifier.partition(".")[0], self.statements[identifier])
        return list(dict.fromkeys(link.target for link in links))

    def items(self, block: CalcBlock) -> list[Step | Remark]:
        """What a block prints, in the order it was typed. Steps that failed are left out."""
        return [
            entry if isinstance(entry, Remark) else self.steps[entry]
            for entry in self._layout[block]
            if isinstance(entry, Remark) or entry in self.steps
        ]

    def inline(self, section: str, value: InlineValue) -> Step | None:
        """The step for `{{ … }}`, which has no name. None after an error."""
        try:
            statement = parse_line(value.code, value.span, self._sections[section].variables)
            if statement.name or any(
                map(self._namers[section].prints_itself, tree.walk(statement.tree))
            ):
                hint = "define it in a calc block, and give its name here"
                raise InputError("syntax", "an inline value only shows a value", hint)
            evaluator = Evaluator(
                self._bind(self._link(section, statement), statement), self._found.warn
            )
            self._measure("", statement.tree, evaluator.bindings)
            step = formula_step(
                f"{section}.", statement, evaluator, self._settings.units, self._settings.digits
            )
            return as_shown_at_source(step, statement)
        except InputError as error:
            self._found.add(error, value.span)
        except _AlreadyReported:
            pass
        return None

    def find(self, section: str, parts: tuple[str, ...]) -> str | None:
        """The id that a dotted name means in `section`, whether or not its step evaluated."""
        if parts[0] in self._names[section]:
            return ".".join((section, *parts))
        if len(parts) > 1 and parts[1] in self._names.get(parts[0], ()):
            return ".".join(parts)
        return None

    def _declare(self, section: str, line: Statement | Remark) -> Iterator[str | Remark]:
        if isinstance(line, Remark):
            yield line
            return
        for statement in self._namers[section].expand(line, self._found):
            self._names[section].add(statement.name)
            self.statements[f"{section}.{statement.name}"] = statement
            yield f"{section}.{statement.name}"

    def _link(self, section: str, statement: Statement) -> list[Link]:
        links, errors = [], []
        for node in tree.walk(statement.tree):
            try:
                if isinstance(node, Name) and node.parts[0] not in (statement.parameters or ()):
                    links.append(self._link_name(section, node))
                elif isinstance(node, Call) and not (
                    node.function in functions.NAMES or self._namers[section].prints_itself(node)
                ):
                    links.append(self._link_call(section, node))
            except InputError as error:
                error.span = node.span
                errors.append(error)
        for other in errors[1:]:
            self._found.add(other, statement.span)
        if errors:
            raise errors[0]
        return links

    def _link_name(self, section: str, node: Name) -> Link:
        if not (identifier := self.find(section, node.parts)):
            raise self._unknown_name(section, node.parts)
        owner, name, *path = identifier.split(".")
        target = self.statements.get(f"{owner}.{name}")
        if target and target.parameters is not None:
            raise InputError("type", f"`{name}` is a function", f"call it: {name}(…)")
        return Link(node, f"{owner}.{name}", tuple(path))

    def _link_call(self, section: str, node: Call) -> Link:
        name = node.function
        owner, _, own_name = name.rpartition(".")
        parsed = self._sections.get(owner or section)
        if parsed and own_name in parsed.names and own_name not in parsed.variables:
            return Link(node, f"{owner or section}.{own_name}", ())
        if name == "log":
            hint = "write `ln` for base e, or `log10`"
            raise InputError("unknown-function", "the base of `log` is unclear", hint)
        if parsed and own_name in parsed.variables:
            hint = f"to multiply, write `{name} * (…)`"
        else:
            own = parsed.names - parsed.variables if parsed else frozenset()
            known = sorted({*functions.NAMES, *VERDICTS, *self._methods, *own})
            hint = suggest(name, known, "`stressdoc methods` lists the solvers")
        raise InputError("unknown-function", f"unknown function `{name}`", hint)

    def _unknown_name(self, section: str, parts: tuple[str, ...]) -> InputError:
        if len(parts) > 1 and parts[0] in self._names:
            section, parts = parts[0], parts[1:]
        name = parts[0]
        hint = f"define it in a calc block: {name} = …"
        self._suggestions_left -= 1
        if self._suggestions_left >= 0:
            elsewhere = [f"{key}.{name}" for key, names in self._names.items() if name in names]
            if is_unit(name):
                hint = f"as a unit it follows a number, with no spaces inside: `1 {name}`, `5 N/mm`"
            elif elsewhere:
                hint = f"did you mean `{elsewhere[0]}`?"
            else:
                hint = suggest(name, sorted(self._names[section] | set(self._names)), hint)
        return InputError(
            "unknown-name", f"`{name}` is not defined in the section `{section}`", hint
        )

    def _in_order(self, links: dict[str, list[Link]]) -> Iterator[str]:
        """Each id after those it needs. A loop, not recursion: chains run to thousands."""
        done: set[str] = set()
        in_cycles: set[str] = set()
        for start in links:
            trail = {} if start in done else {start: iter(links[start])}
            while trail:
                current = next(reversed(trail))
                link = next(trail[current], None)
                if link is None:
                    trail.popitem()
                    done.add(current)
                    yield current
                elif link.target in trail:
                    if link.target not in in_cycles:
                        self._report_cycle(list(trail), link)
                    in_cycles.add(link.target)
                elif link.target in links and link.target not in done:
                    trail[link.target] = iter(links[link.target])

    def _report_cycle(self, trail: list[str], link: Link) -> None:
        cycle = [*trail[trail.index(link.target) :], link.target]
        if len({identifier.partition(".")[0] for identifier in cycle}) == 1:
            cycle = [identifier.partition(".")[2] for identifier in cycle]
        shown = cycle if len(cycle) <= 21 else [*cycle[:10], "…", *cycle[-10:]]
        message = f"these values depend on each other in a cycle: {' -> '.join(shown)}"
        self._found.error("cycle", message, "give one of them a value of its own", link.node.span)

    def _bind(self, links: list[Link], statement: Statement) -> dict[Node, Binding]:
        if any(link.target not in self.steps for link in links):
            raise _AlreadyReported
        selects_rows = isinstance(statement.tree, Call) and statement.tree.function == "where"
        bind = bind_for_selection if selects_rows else bind_path
        bindings = {}
        for link in links:
            try:
                bindings[link.node] = bind(self.steps[link.target], link.path, self.steps)
            except InputError as error:
                error.span = error.span or link.node.span
                raise
        return bindings

    def _measure(self, identifier: str, formula: Node, bindings: Mapping[Node, Binding]) -> None:
        """Refuse functions that call each other so often, or so deeply, that they would hang."""
        calls = [self._sizes[b.step.id] for b in bindings.values() if b.step.kind == "function"]
        depth = max((own for _, own in calls), default=0)
        operations = sum(own for own, _ in calls)
        if operations > MAX_OPERATIONS or depth > 4 * MAX_NESTING:
            message = "the functions here call each other too often or too deeply"
            raise InputError("too-deep", message, "name the values in between")
        if identifier:
            self._sizes[identifier] = (
                operations + len(tree.walk(formula)),
                depth + tree.height(formula),
            )

    def _evaluate(
        self, identifier: str, statement: Statement, bindings: dict[Node, Binding]
    ) -> Step:
        formula, settings = statement.tree, self._settings
        is_function = statement.parameters is not None
        self._measure(identifier if is_function else "", formula, bindings)
        evaluator = Evaluator(bindings, self._found.warn)
        namer = self._namers[identifier.partition(".")[0]]
        if not is_function and not namer.prints_itself(formula):
            return formula_step(identifier, statement, evaluator, settings.units, settings.digits)
        step = Step(
            identifier,
            statement.name,
            "function",
            statement.span,
            formula,
            None,
            statement.digits or settings.digits,
            bindings,
            dependencies(formula, bindings),
            statement.note,
            statement.parameters or (),
            named=statement.name not in namer.made_up,
        )
        if isinstance(formula, Call) and not is_function and formula.function not in VERDICTS:
            return self._call_method(step, formula, statement, evaluator)
        if statement.unit:
            hint = "remove it; for a function, put it where the function is called"
            raise InputError("syntax", "an arrow with a unit has no meaning here", hint)
        if isinstance(formula, Call) and not is_function:
            return VERDICTS[formula.function](step, evaluator, settings.units)
        return step

    def _call_method(
        self, step: Step, call: Call, statement: Statement, evaluator: Evaluator
    ) -> Step:
        system = self._settings.units
        arguments = []
        for keyword, node in zip(call.keywords, call.arguments, strict=True):
            given = Statement(keyword, node, node.span)
            argument = formula_step(f"{step.id}.{keyword}", given, evaluator, system, step.digits)
            arguments.append(replace(as_shown_at_source(argument, given), kind="argument"))
        span = step.span.through(call.span)
        outcome = self._methods[call.function](
            MethodCall(
                step.id,
                call.function,
                span,
                tuple(arguments),
                self._settings,
                step.digits,
                self._found,
            )
        )
        value = (
            displayed(outcome.value, system, statement.unit) if statement.unit else outcome.value
        )
        depends = tuple(dict.fromkeys((*outcome.depends, *step.depends)))
        return replace(step, kind="method", value=value, outcome=outcome, depends=depends)
