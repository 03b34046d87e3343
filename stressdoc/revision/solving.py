"""Finds the value of an input at which a margin is zero.

A margin may have steps, several zeros, or a solver's limit in the way. So the input is sampled
widely, and every change between passing, failing and refused is then narrowed down by halving.
"""

import math
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from stressdoc.calc.numbers import DUST, format_margin, format_number
from stressdoc.calc.steps import Margin
from stressdoc.calc.tree import Statement
from stressdoc.calc.values import Quantity
from stressdoc.diagnostics import InputError
from stressdoc.report.compiler import program_of
from stressdoc.report.model import Report
from stressdoc.revision.graph import Graph, find_step, owner
from stressdoc.revision.showing import Show
from stressdoc.revision.whatif import changeable, standing_in
from stressdoc.revision.writing import with_unit
from stressdoc.source.settings import MAX_DIGITS

_FACTORS = (
    *(1.04**n for n in range(1, 18)),
    *(2 * 1.2**n for n in range(9)),
    *(10, 20, 40, 100, 300, 1e3, 1e4, 1e5, 1e6),
)
_COARSE, _FINE = 1e-6, 1e-14
_MOST_EDGES = 12
_AT_LIMIT = 1e-3
_STEP = 1e-6  # a margin that is still this far from zero at the edge has jumped
_BEYOND = "Beyond {value} the report cannot be calculated: {reason}."


class _Trial(NamedTuple):
    margins: dict[str, float]
    refusal: str = ""


class Root(NamedTuple):
    value: float
    """On the passing side of the zero, to full precision."""
    rounded: str
    """To the passing side."""
    is_lower_limit: bool
    beyond: float
    """The nearest value that fails."""
    margin: str
    others: list[float]


class Search:
    def __init__(self, report: Report, name: str, target: str | None) -> None:
        self.report, self.step = report, changeable(report, name)
        value = self.step.value
        if not isinstance(value, Quantity) or value.is_vector or not math.isfinite(value.data):
            hint = "to scale a list, multiply it by a factor in the report and solve for that"
            raise InputError("type", f"`{self.step.id}` is not one number", hint)
        self.start, self.unit, self.program = float(value.data), value.unit, program_of(report)
        self.fed = Graph(report).statements_fed([self.step.id])
        self.watched = self._margins(target)
        self.trials: dict[float, _Trial] = {}
        self.is_count = self._takes_only_whole_numbers()
        self.root = self._find()
        """The nearest to the present value, if there is any."""

    def _margins(self, target: str | None) -> list[str]:
        fed, identifier = set(self.fed), self.step.id
        margins = [s.id for s in self.report.judged if s.kind == "margin" and owner(s.id) in fed]
        hint = f"`stressdoc trace PATH {identifier} --uses` shows what it feeds"
        if target is None:
            if not margins:
                raise InputError("no-margin", f"`{identifier}` feeds no margin", hint)
            return margins
        if (chosen := find_step(self.report, target).id) not in margins:
            message = f"`{chosen}` is not a margin that `{identifier}` feeds"
            raise InputError("no-margin", message, hint)
        return [chosen]

    def to_dict(self) -> dict[str, Any]:
        root = self.root
        solved = root and {
            "id": self.step.id,
            "value": root.value,
            "unit": str(self.unit),
            "shown": with_unit(root.rounded, self.unit),
            "margin": root.margin,
        }
        return {"solved": solved, "remarks": self.sentences(Show())}

    def sentences(self, show: Show) -> list[str]:
        """The answer, and then what qualifies it."""
        return list(self._answer(self.root, show) if self.root else self._why_none(show))

    def change(self, number: str) -> dict[str, Statement]:
        original = self.program.statements[self.step.id]
        return {self.step.id: standing_in(original, with_unit(number, self.unit))}

    def _find(self) -> Root | None:
        samples = list(self._samples())
        self._survey(samples)
        if self.start != 0 and self.unit.zero is None and not self._crossings():
            self._survey([-value for value in samples])
        if crossings := self._crossings():
            self._narrow(min(crossings[0]), max(crossings[0]), _FINE)
        if not (crossings := self._crossings()):
            return None
        safe, beyond = crossings[0]
        margins = self.trials[safe if self.trials[beyond].refusal else beyond].margins
        rounded = self._rounded(safe, beyond)
        return Root(
            float(rounded) if math.isclose(float(rounded), safe, rel_tol=1e-12) else safe,
            rounded,
            safe > beyond,
            beyond,
            min(self.watched, key=lambda name: margins.get(name, math.inf)),
            sorted(value for value, _ in crossings[1:] if not math.isclose(value, safe)),
        )

    def _try(self, value: float) -> _Trial:
        if value not in self.trials:
            steps, found = self.program.trial(self.change(repr(value)), self.fed)
            errors = [problem.message for problem in found if problem.severity == "error"]
            verdicts = {name: steps[name].verdict for name in self.watched if name in steps}
            margins = {name: v.value for name, v in verdicts.items() if isinstance(v, Margin)}
            self.trials[value] = _Trial(margins, "".join(errors[:1]))
        return self.trials[value]

    def _lowest(self, value: float) -> float:
        margins = self._try(value).margins
        return min((margins.get(name, math.inf) for name in self.watched), default=math.inf)

    def _passes(self, value: float) -> bool | None:
        """None where the report cannot be calculated."""
        return None if self._try(value).refusal else self._lowest(value) >= 0

    def _takes_only_whole_numbers(self) -> bool:
        if self.unit.factors or not self.start.is_integer():
            return False
        between = (self._try(self.start + step).refusal for step in (-0.01, 0.01))
        return all(between) and not all(self._try(self.start + n).refusal for n in (-1, 1))

    def _samples(self) -> Iterator[float]:
        """Outward in both directions. A temperature is scaled from absolute zero."""
        origin = -(self.unit.zero or 0.0)
        yield self.start
        if self.start == origin:
            sizes = (size for factor in (1, *_FACTORS[16:]) for size in (factor, 1 / factor))
            yield from (origin + sign * size for size in sizes for sign in (1, -1))
            return
        for factor in _FACTORS:
            yield from (origin + (self.start - origin) * f for f in (factor, 1 / factor))
        yield origin

    def _survey(self, samples: Sequence[float]) -> None:
        for value in samples:
            self._try(float(round(value)) if self.is_count else value + 0.0)
        # A solver is given all its inputs, but not every margin on it depends on each of them.
        valid = [trial.margins for trial in self.trials.values() if not trial.refusal]
        moving = [name for name in self.watched if len({own.get(name) for own in valid}) > 1]
        self.watched = moving or self.watched
        edges = [
            p for p in pairwise(sorted(self.trials)) if self._passes(p[0]) != self._passes(p[1])
        ]
        for low, high in sorted(edges, key=lambda pair: self._distance(pair[0]))[:_MOST_EDGES]:
            self._narrow(low, high, _COARSE)

    def _narrow(self, low: float, high: float, tolerance: float) -> None:
        """The middle may be of a third kind, and then there is an edge on either side of it."""
        pending, budget = [(low, high)], 200
        floor = tolerance * 1e-3 * max(abs(low), abs(high))
        while pending and (budget := budget - 1):
            low, high = pending.pop()
            middle = float((low + high) // 2) if self.is_count else (low + high) / 2
            is_open = high - low > max(tolerance * abs(middle), floor) and low < middle < high
            is_limit = self._passes(low) is None or self._passes(high) is None
            if is_limit and 0 in (low, high):
                continue  # "must be above zero" has no edge to find
            if is_open and self._passes(low) != self._passes(high):
                pending += [(low, middle), (middle, high)]

    def _crossings(self) -> list[tuple[float, float]]:
        """Neighbours of which the first passes and the second fails, the nearest first."""
        pairs = pairwise(sorted(self.trials))
        both = (pair for low, high in pairs for pair in ((low, high), (high, low)))
        found = [(a, b) for a, b in both if self._passes(a) and self._ends(a, b)]
        return sorted(found, key=lambda pair: self._distance(pair[0]))

    def _ends(self, safe: float, beyond: float) -> bool:
        """A solver may refuse a part that has failed, so that its limit is the margin's zero."""
        if self._passes(beyond) is None:
            return self._lowest(safe) < _AT_LIMIT and math.isclose(
                safe, beyond, rel_tol=2 * _COARSE
            )
        return not self._passes(beyond)

    def _distance(self, value: float) -> float:
        return abs(value - self.start)

    def _rounded(self, safe: float, unsafe: float) -> str:
        """The fewest digits that still print the same margin. Each candidate is calculated."""
        if self.is_count:
            return f"{safe:.0f}"
        away = ROUND_CEILING if safe > unsafe else ROUND_FLOOR
        for digits in range(self.report.settings.digits, MAX_DIGITS):
            for rounding in (ROUND_HALF_EVEN, away):
                number = float(Context(prec=digits, rounding=rounding).plus(Decimal(safe)))
                is_safe = not self._try(number).refusal and self._lowest(number) >= -DUST * 1e-3
                shown = {format_margin(self._lowest(value)) for value in (number, safe)}
                if is_safe and len(shown) == 1:
                    return format_number(number, digits)
        return repr(safe)

    def _text(self, value: float) -> str:
        digits = self.report.settings.digits
        number = f"{value:.0f}" if self.is_count else format_number(value, digits)
        return with_unit(number, self.unit)

    def _answer(self, root: Root, show: Show) -> Iterator[str]:
        safe, rounded, _, unsafe, margin, others = root
        sentence = "{name} = {value}, rounded to the safe side. Above it, {margin} is negative."
        if root.is_lower_limit:
            sentence = "{name} = {value}, rounded to the safe side. Below it, {margin} is negative."
        say, refusal = show.say, self.trials[unsafe].refusal
        if refusal:
            sentence = "{name} = {value}, rounded to the safe side. There {margin} falls to +0.00."
        yield say(sentence, name=self.step.id, value=with_unit(rounded, self.unit), margin=margin)
        if refusal:
            yield say(_BEYOND, value=self._text(unsafe), reason=refusal)
        elif self._lowest(safe) > _STEP:
            passing, failing = (show.margin(self._lowest(value)) for value in (safe, unsafe))
            sentence = "The margin is never exactly zero: it jumps from {high} to {low} there."
            yield say(sentence, high=passing, low=failing)
        if safe * self.start < 0 and self.unit.zero is None:
            yield say("That is of the other sign than the present value.")
        if others:
            sentence = "It also changes sign near {values}, further from the present value."
            yield say(sentence, values=", ".join(map(self._text, sorted(others))))
        verdict = self.report.steps[margin].verdict
        if isinstance(verdict, Margin) and verdict.required:
            sentence = "This margin must reach {required}, so it fails at zero."
            yield say(sentence, required=f"{verdict.required:+g}")

    def _why_none(self, show: Show) -> Iterator[str]:
        say, name, values = show.say, self.step.id, sorted(self.trials)
        margin = self.watched[0] if len(self.watched) == 1 else say("the lowest margin")
        yield say(
            "No value of {name} was found at which {margin} is zero.", name=name, margin=margin
        )
        low = high = values.index(self.start)
        while low and not self.trials[values[low - 1]].refusal:
            low -= 1
        while high + 1 < len(values) and not self.trials[values[high + 1]].refusal:
            high += 1
        margins = [self._lowest(value) for value in values[low : high + 1]]
        yield say(
            "From {first} to {last} it stays between {low} and {high}.",
            first=self._text(values[low]),
            last=self._text(values[high]),
            low=show.margin(min(margins)),
            high=show.margin(max(margins)),
        )
        for beyond in values[max(low - 1, 0) : low] + values[high + 1 : high + 2]:
            last = values[low if beyond < self.start else high]
            edge = self._text(min(last, beyond, key=abs))  # one of the two may be zero itself
            yield say(_BEYOND, value=edge, reason=self.trials[beyond].refusal)
