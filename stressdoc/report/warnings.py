"""Settles the diagnostics: answered warnings are set aside, and the rest are made ready to show."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from stressdoc.calc.steps import Step
from stressdoc.calc.values import Text
from stressdoc.diagnostics import Diagnostic, Diagnostics, suggest
from stressdoc.report.model import Accepted
from stressdoc.source.sections import Source


def answer_warnings(
    source: Source, steps: Iterable[Step], found: Diagnostics
) -> tuple[list[Diagnostic], list[Accepted]]:
    """`accept` answers a warning in its own file, or one about the report as a whole."""
    answers: dict[tuple[str, str], tuple[Step, str]] = {}
    for step in steps:
        if step.kind == "accept" and isinstance(step.value, Text):
            code, reason = step.value.data
            answers.setdefault((step.span.file, code), (step, reason))
    in_sections = {section.file for section in source.sections}
    anywhere = {code: answer for (_, code), answer in answers.items()}
    remaining, accepted = [], []
    for problem in found:
        code = problem.code
        answer = (
            answers.get((problem.file, code)) if problem.file in in_sections else anywhere.get(code)
        )
        if answer and problem.severity == "warning":
            accepted.append(Accepted(problem, answer[1], answer[0].id))
        else:
            remaining.append(problem)
    used = {answered.step for answered in accepted}
    for (file, code), (step, _) in answers.items():
        if step.id not in used and not found.has_errors:
            open_codes = {problem.code: None for problem in remaining if problem.file == file}
            hint = suggest(code, open_codes, "remove this line")
            message = f"there is no warning `{code}` in this section to accept"
            remaining.append(Diagnostic("warning", "unused-accept", message, hint, *step.span))
    return remaining, accepted


def presentable(
    source: Source, problems: Iterable[Diagnostic], *, strict: bool = False
) -> tuple[Diagnostic, ...]:
    """In the order of the files, each with its line of source."""

    @cache
    def lines(file: str) -> list[str]:
        return source.folder.texts.get(file, "").split("\n")

    return tuple(
        replace(
            problem,
            severity="error" if strict else problem.severity,
            source_line=problem.source_line
            or "".join(lines(problem.file)[problem.line - 1 : problem.line]),
        )
        for problem in sorted(problems, key=lambda p: (p.file, p.line, p.column))
    )
