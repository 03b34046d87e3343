"""Diagnostics and results, as a person reads them in a terminal."""

import json
import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

import typer

from stressdoc.diagnostics import Diagnostic, InputError

if TYPE_CHECKING:
    from stressdoc.results import FatigueResult, Margin, Requirement, Results

_EXCERPT = 160
_MOST_DIAGNOSTICS = 200
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(text: str = "", *, error: bool = False, colour: str | None = None) -> None:
    """Print a line. Control characters in a report's text never reach the terminal."""
    with _writing(sys.stderr if error else sys.stdout):
        typer.secho(_CONTROL.sub(" ", text), err=error, fg=colour)


@contextmanager
def _writing(stream: TextIO) -> Iterator[None]:
    """A reader that stops early, as `head` does, leaves the exit status as it would have been."""
    try:
        yield
    except OSError as error:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        if not isinstance(error, BrokenPipeError):
            say(f"error: cannot write the output: {error.strerror} [cannot-write]", error=True)
            raise typer.Exit(2) from None


def show_progress(done: int, total: int) -> None:
    """One line that rewrites itself, and is gone when the work is done."""
    if sys.stderr and sys.stderr.isatty():
        line = f"Laying out pages: {done} of {total} parts"
        sys.stderr.write(f"\r{line if done < total else ' ' * len(line)}\r")
        sys.stderr.flush()


def print_json(data: object) -> None:
    with _writing(sys.stdout):
        typer.echo(json.dumps(data, allow_nan=False))


def width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)


def columns(rows: Sequence[Sequence[str]], right: Iterable[int] = ()) -> Iterator[str]:
    """Rows as aligned lines. A column that is empty below its heading is left out."""
    to_right = set(right)
    kept = [at for at in range(len(rows[0])) if any(row[at] for row in rows[1:])]
    widths = {at: max(width(row[at]) for row in rows) for at in kept}
    for row in rows:
        gaps = {at: " " * (widths[at] - width(row[at])) for at in kept}
        cells = (gaps[at] + row[at] if at in to_right else row[at] + gaps[at] for at in kept)
        yield "  ".join(cells).rstrip()


def print_diagnostics(problems: Sequence[Diagnostic]) -> None:
    for problem in problems[:_MOST_DIAGNOSTICS]:
        colour = "red" if problem.severity == "error" else "yellow"
        say(f"{problem} [{problem.code}]", error=True, colour=colour)
        if problem.source_line.strip():
            start = (
                max(0, problem.column - 1 - _EXCERPT // 2)
                if len(problem.source_line) > _EXCERPT
                else 0
            )
            line, at = problem.source_line[start : start + _EXCERPT], problem.column - 1 - start
            marks = "^" * max(width(line[at : at + problem.length]), 1)
            say(f"{problem.line:5} | {line}", error=True)
            say(f"      | {' ' * width(line[:at])}{marks}", error=True)
        say(f"hint: {problem.hint}\n", error=True)
    if len(problems) > _MOST_DIAGNOSTICS:
        say(f"… and {len(problems) - _MOST_DIAGNOSTICS} more; --json lists all", error=True)


@contextmanager
def refusing() -> Iterator[None]:
    """End the command with status 2 and a message if its input is bad."""
    try:
        yield
    except InputError as error:
        place = f"{error.span.file}:{error.span.line}:{error.span.column}: " if error.span else ""
        say(f"{place}error: {error.message} [{error.code}]", error=True, colour="red")
        say(f"hint: {error.hint}", error=True)
        raise typer.Exit(2) from None


def print_results(results: "Results") -> None:
    print_diagnostics(results.diagnostics)
    if results.status == 2:
        errors = sum(problem.severity == "error" for problem in results.diagnostics)
        say(f"{errors} error{'s' * (errors > 1)}", error=True, colour="red")
        return
    _print_margins(results.margins)
    _print_fatigue(results.fatigue)
    for check in results.requirements:
        if not check.passed:
            case = f" in {check.case}" if check.case else ""
            say(f"{check.id}: {check.message or 'requirement'}{case}: {_verdict(check)}")
    if not results.margins and not results.fatigue:
        say("No margins.")


def _print_margins(margins: Sequence["Margin"]) -> None:
    lowest = min(margins, key=lambda margin: margin.value, default=None)
    rows = [("Margin", "Location", "Mode", "Case", "M.S.", "")]
    for margin in margins:
        remarks = ["lowest" * (margin is lowest and len(margins) > 1), _verdict(margin)]
        if margin.required:
            remarks.append(f"{margin.required:+g} required")
        labels = (margin.location or "", margin.mode or "", margin.case or "")
        rows.append((margin.id, *labels, margin.shown, ", ".join(filter(None, remarks))))
    for line in columns(rows, right=[4]) if margins else ():
        say(line)


def _print_fatigue(lives: Sequence["FatigueResult"]) -> None:
    from stressdoc.calc.numbers import format_number

    rows = [("Fatigue", "Location", "Measure", "Case", "Result", "Required", "")]
    for life in lives:
        value, required = (
            "" if number is None else f"{format_number(number, 4)} {life.unit}".strip()
            for number in (life.value, life.required)
        )
        required = required and f"{'≤' if life.is_upper_limit else '≥'} {required}"
        labels = (life.location or "", life.measure, life.case or "")
        rows.append((life.id, *labels, value, required, _verdict(life)))
    for line in columns(rows, right=[4, 5]) if lives else ():
        say(line)


def _verdict(judged: "Margin | Requirement | FatigueResult") -> str:
    if judged.passed:
        return ""
    return f"FAILS, waived: {judged.waiver}" if judged.waiver else "FAILS"
