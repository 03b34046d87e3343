"""The rows of the margin summary."""

from dataclasses import dataclass

from markupsafe import Markup

from stressdoc.calc.numbers import format_entry, pretty_number
from stressdoc.calc.steps import Life, Margin, Requirement, Step
from stressdoc.render.calculation import margin_cells
from stressdoc.render.values import symbol_html
from stressdoc.render.writer import Writer
from stressdoc.report.model import Section, Target


@dataclass(frozen=True)
class SummaryRow:
    step: Step
    section: Section
    target: Target
    name: Markup
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Summary:
    margins: list[SummaryRow]
    """Cells: allowable, applied, margin, factor."""
    lowest: SummaryRow | None
    lives: list[SummaryRow]
    """Cells: achieved, required."""
    unmet: list[SummaryRow]
    open_warnings: dict[str, list[str]]
    """Their messages, by file."""


def summarise(writer: Writer) -> Summary:
    report = writer.report
    sections = {section.id: section for section in report.sections}
    margins: list[tuple[float, SummaryRow]] = []
    lives, unmet = [], []

    def row(step: Step, *cells: str) -> SummaryRow:
        name = symbol_html(step.id.partition(".")[2]) if step.named else Markup("")
        return SummaryRow(step, sections[step.section], report.targets[step.id], name, cells)

    for step in report.judged:
        verdict = step.verdict
        if isinstance(verdict, Margin):
            factor = (
                f"{verdict.factor:.2f}"
                if round(verdict.factor, 2) == verdict.factor
                else f"{verdict.factor:.6g}"
            )
            cells = (*margin_cells(verdict, step.digits, writer), pretty_number(factor))
            margins.append((verdict.value, row(step, *cells)))
        elif isinstance(verdict, Life):
            lives.append(row(step, *_life_cells(verdict, step.digits)))
        elif isinstance(verdict, Requirement) and not verdict.passed:
            unmet.append(row(step))
    lowest = min(margins, key=lambda entry: entry[0])[1] if margins else None
    warnings: dict[str, list[str]] = {}
    for warning in report.diagnostics:
        warnings.setdefault(warning.file, []).append(warning.message)
    return Summary([entry[1] for entry in margins], lowest, lives, unmet, warnings)


def _life_cells(life: Life, least_digits: int) -> tuple[str, str]:
    """A life that just fails gets the digits that show why."""
    if life.required is None:
        return format_entry(life.achieved, least_digits), ""
    for digits in range(least_digits, 18):
        achieved, required = (format_entry(side, digits) for side in (life.achieved, life.required))
        if life.passed or achieved != required:
            break
    return achieved, ("≤\u00a0" if life.is_upper_limit else "≥\u00a0") + required
