"""A step as equations: symbol = formula = numbers = result."""

from collections.abc import Iterator, Mapping, Sequence

from stressdoc.calc import tree
from stressdoc.calc.numbers import format_margin
from stressdoc.calc.steps import Requirement, Step
from stressdoc.calc.substitution import Worked, literal, work
from stressdoc.calc.values import Entries, Quantity
from stressdoc.phrases import Phrases
from stressdoc.render.maths.formula import COMMA, EQUALS, WORD, Typesetter, symbol
from stressdoc.render.maths.model import Atom, Equation, Math, Row, Space, bracketed, row
from stressdoc.render.values import case_text, value_text
from stressdoc.report.cases import case_vector
from stressdoc.report.model import ShownCase, Target

_IMPLIES = Atom("⇒", "relation")


class StepEquations:
    def __init__(self, step: Step, targets: Mapping[str, Target], say: Phrases) -> None:
        assert step.tree is not None
        self.step, self.tree, self.say = step, step.tree, say

        def anchor(node: tree.Node) -> str | None:
            binding = step.bindings.get(node)
            target = targets.get(binding.step.id) if binding else None
            return target.anchor if target else None

        self.formula = Typesetter("·", say.plain, anchor)(step.tree)
        self.set_numbers = Typesetter("×", say.plain, lambda _: None)

    def equations(self, cases: Sequence[ShownCase], number: str) -> Iterator[Equation]:
        """The formula is printed once. Each case then has its own numbers."""
        step = self.step
        if step.kind == "function":
            parameters = [piece for name in step.parameters for piece in (COMMA, symbol(name))]
            head = row(symbol(step.name), bracketed(Row(tuple(parameters[1:]))))
            yield Equation((head, row(EQUALS, self.formula)), number=number)
            return
        for at, case in enumerate(cases or [None]):
            worked = work(step, case.position if case else None)
            parts = self._parts(worked, cases, with_formula=at == 0)
            yield Equation((*parts, *self._tag(case)), number="" if at else number)
            for test, answer in dict.fromkeys(
                (self.set_numbers(t), a) for t, a in worked.conditions
            ):
                verdict = self.say.plain("is true") if answer else self.say.plain("is false")
                since = row(Space(1.5), Atom(self.say.plain("since"), "text"), WORD)
                yield Equation((since, row(test, WORD, Atom(verdict, "text"))))

    def _parts(
        self, worked: Worked, cases: Sequence[ShownCase], *, with_formula: bool
    ) -> list[Math]:
        step = self.step
        numbers, result = self.set_numbers(worked.numbers), self._result(worked, cases)
        has_names = any(isinstance(n, tree.Name | tree.Conditional) for n in tree.walk(self.tree))
        adds_something = (
            has_names
            and numbers != result
            and not isinstance(worked.numbers, tree.Name | tree.String)
        )
        if step.kind in ("require", "root"):
            sides = [self.formula] * with_formula + [numbers] * (adds_something or not with_formula)
            sides += [row(symbol(step.name), EQUALS, result)] * (step.kind == "root")
            return [sides[0], *(row(WORD, _IMPLIES, WORD, side) for side in sides[1:])]
        sides = [self.formula] * with_formula + [numbers] * adds_something
        if isinstance(self.tree, tree.Comparison | tree.Logic):  # or its signs run into the equals
            sides = [bracketed(side) for side in sides]
        head = symbol(step.name if step.named else "MS")
        return [head, *(row(EQUALS, side) for side in (*sides, result))]

    def _result(self, worked: Worked, cases: Sequence[ShownCase]) -> Math:
        step, value = self.step, worked.result
        if step.kind == "margin" and isinstance(value, Quantity):
            shown = format_margin(value.data)
            return Atom(
                self.say.plain("High") if shown == "High" else shown.replace("-", "−"), "text"
            )
        if isinstance(value, Entries) and (spelt := literal(value, step.digits, step.span)):
            return self.set_numbers(spelt)
        return Atom(value_text(step, cases, self.say), "text")

    def _tag(self, case: ShownCase | None) -> tuple[Math, ...]:
        vector = case_vector(self.step.value)
        count = len(vector.data) if vector else 0
        tags = [f"({case_text(case, count, self.say)})"] if case else []
        if isinstance(self.step.verdict, Requirement) and self.step.verdict.passed:
            tags.append(self.say.plain("Met in all {count} cases" if case else "Met", count=count))
        return tuple(row(Space(1), Atom(tag, "text")) for tag in tags)
