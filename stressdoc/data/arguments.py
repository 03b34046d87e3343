"""Matches the arguments of `table`, `nastran`, `chart` and their kin to their names."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from stressdoc.calc.steps import MethodCall, Step
from stressdoc.calc.values import need_text
from stressdoc.diagnostics import InputError, suggest
from stressdoc.phrases import Phrases


def phrases(call: MethodCall) -> Phrases:
    return Phrases(call.settings.language, ("stressdoc.data",))


class Arguments:
    """The first `unnamed` of `names` may be given in order; the first `required` must be given."""

    def __init__(
        self, call: MethodCall, names: Sequence[str], usage: str, *, unnamed: int, required: int
    ) -> None:
        self.steps: dict[str, Step] = {}
        self._call = call
        hint = f"write {usage}"
        for position, argument in enumerate(call.arguments):
            if not argument.name and position >= unnamed:
                raise InputError("arguments", "this argument needs a name", hint, argument.span)
            name = argument.name or names[position]
            if name not in names:
                message = f"`{call.function}` has no argument `{name}`"
                raise InputError("arguments", message, suggest(name, names), argument.span)
            if name in self.steps:
                raise InputError("arguments", f"`{name}` is given twice", hint, argument.span)
            self.steps[name] = replace(argument, id=f"{call.id}.{name}", name=name)
        if missing := [f"`{name}`" for name in names[:required] if not self.given(name)]:
            raise InputError("arguments", f"`{call.function}` needs {', '.join(missing)}", hint)

    def given(self, name: str) -> bool:
        return name in self.steps and self.steps[name].value is not None

    def text(self, name: str, choices: Sequence[str] = ()) -> str:
        """Empty where the argument is left out."""
        if not self.given(name):
            return ""
        with self.about(name):
            text = need_text(self.steps[name].value, f"`{name}`")
            if choices and text not in choices:
                hint = "choose from: " + ", ".join(f'"{choice}"' for choice in choices)
                raise InputError("arguments", f'`{name}` cannot be "{text}"', hint)
        return text

    @contextmanager
    def about(self, name: str) -> Iterator[None]:
        """Errors that have no place of their own point at this argument."""
        try:
            yield
        except InputError as error:
            error.span = error.span or (self.steps[name].span if name in self.steps else None)
            raise
