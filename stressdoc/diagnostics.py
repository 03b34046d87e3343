"""Problems in a report's input, as data that every stage shares."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal, NamedTuple

MOST_SUGGESTIONS = 50
"""Each suggestion searches all names, so a flood of errors goes without."""


class Span(NamedTuple):
    """A place in a source file. Lines and columns count from 1."""

    file: str
    line: int = 1
    column: int = 1
    length: int = 1

    def through(self, end: "Span") -> "Span":
        """This span stretched to `end`, when both are on one line."""
        if end.line != self.line:
            return self
        return Span(self.file, self.line, self.column, end.column + end.length - self.column)


@dataclass(frozen=True)
class Diagnostic:
    """An error or a warning, with where it is and what to do about it."""

    severity: Literal["error", "warning"]
    code: str
    message: str
    hint: str
    file: str
    line: int
    column: int
    length: int = 1
    source_line: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}: {self.severity}: {self.message}"


class InputError(Exception):
    """Bad input. Whoever knows the place fills in `span` on the way up."""

    def __init__(self, code: str, message: str, hint: str, span: Span | None = None) -> None:
        super().__init__(code, message, hint, span)
        self.code = code
        self.message = message
        self.hint = hint
        self.span = span

    def __str__(self) -> str:
        return self.message


class Diagnostics:
    """Collects problems, so that one run reports every independent one."""

    def __init__(self) -> None:
        self._found: dict[Diagnostic, None] = {}

    def __iter__(self) -> Iterator[Diagnostic]:
        return iter(self._found)

    @property
    def count(self) -> int:
        return len(self._found)

    @property
    def has_errors(self) -> bool:
        return any(found.severity == "error" for found in self._found)

    def error(self, code: str, message: str, hint: str, span: Span) -> None:
        self._found[Diagnostic("error", code, message, hint, *span)] = None

    def warn(self, code: str, message: str, hint: str, span: Span) -> None:
        self._found[Diagnostic("warning", code, message, hint, *span)] = None

    def add(self, error: InputError, fallback: Span) -> None:
        self.error(error.code, error.message, error.hint, error.span or fallback)

    @contextmanager
    def catching(self, fallback: Span) -> Iterator[None]:
        """Record an `InputError` from the block and carry on after it."""
        try:
            yield
        except InputError as error:
            self.add(error, fallback)


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is most likely a misspelling of."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    matches = difflib.get_close_matches(word.lower()[:80], by_lower_case, n=1, cutoff=0.7)
    return by_lower_case[matches[0]] if matches else None


def suggest(word: str, choices: Iterable[str], otherwise: str = "") -> str:
    """A hint for an unknown word: the near match, else `otherwise`, else the choices."""
    listed = list(choices)
    if match := closest(word, listed):
        return f"did you mean `{match}`?"
    return otherwise or f"choose from: {', '.join(listed[:20])}{', …' * (len(listed) > 20)}"
