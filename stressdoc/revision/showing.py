"""Values in a few words, for a terminal or one cell of a table."""

import numpy as np

from stressdoc.calc import tree
from stressdoc.calc.numbers import format_entry, format_margin, format_number
from stressdoc.calc.steps import Margin, Step
from stressdoc.calc.values import Entries, Grid, Quantity, Table, Value
from stressdoc.phrases import Phrases
from stressdoc.revision.writing import formula_text, with_unit

_LISTED = 4


class Show:
    """With a language, as a page prints. Without, in English and as a value would be typed."""

    def __init__(self, language: str = "") -> None:
        self.on_page = bool(language)
        self.say = Phrases(language or "en", ("stressdoc.revision", "stressdoc.render")).plain

    def entry(self, entry: Entries, digits: int) -> str:
        if isinstance(entry, Quantity) and not self.on_page:
            return with_unit(format_number(entry.data, digits), entry.unit)
        return format_entry(entry, digits)

    def signed(self, text: str) -> str:
        return text.replace("-", "−") if self.on_page else text

    def margin(self, margin: float) -> str:
        shown = format_margin(margin)
        return self.say("High") if shown == "High" else self.signed(shown)

    def value(self, value: Value, digits: int) -> str:
        """Empty for what has no value of its own: a function, a plot, or a set of results."""
        if isinstance(value, Table):
            return self.say("table of {count} rows", count=len(value))
        if isinstance(value, Grid):
            return self.say("{count} items in each case", count=len(value.items))
        if not isinstance(value, Entries):
            return ""
        if not value.is_vector:
            return self.entry(value, digits)
        count = len(value.data)
        if count > _LISTED and isinstance(value, Quantity):
            ends = (value.at(int(pick(value.data))) for pick in (np.argmin, np.argmax))
            low, high = (self.entry(end, digits) for end in ends)
            return self.say("{count} values from {low} to {high}", count=count, low=low, high=high)
        entries = (
            f"{value.name_of(at)}: " * bool(value.labels) + self.entry(value.at(at), digits)
            for at in range(min(count, _LISTED))
        )
        return f"[{', '.join(entries)}{', …' * (count > _LISTED)}]"

    def step(self, step: Step) -> str:
        """An input as it was typed, a margin in its critical case, anything else as it prints."""
        if isinstance(margin := step.verdict, Margin):
            is_chosen = margin.position is not None
            return self.margin(margin.value) + f" ({margin.case})" * is_chosen
        if step.tree and tree.is_literal(step.tree) and len(typed := formula_text(step.tree)) < 80:
            return typed
        return self.value(step.value, step.digits)
