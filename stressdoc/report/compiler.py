"""Runs the stages from a path to a compiled report."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from stressdoc import data
from stressdoc.calc.memory import Memory
from stressdoc.calc.program import Program, calculating
from stressdoc.calc.tree import Statement
from stressdoc.diagnostics import Diagnostics, InputError, Span
from stressdoc.report.completeness import check_completeness
from stressdoc.report.linking import Linker, number_references
from stressdoc.report.model import Report
from stressdoc.report.numbering import Places, SectionNumberer
from stressdoc.report.outline import arrange
from stressdoc.report.warnings import answer_warnings, presentable
from stressdoc.solvers.registry import Methods
from stressdoc.source.blocks import CalcBlock
from stressdoc.source.folder import Folder
from stressdoc.source.sections import Source, read_source
from stressdoc.source.settings import Settings

__all__ = ["Memory", "compile_report", "program_of", "refused"]


@dataclass(frozen=True, eq=False)
class _Compiled(Report):
    program: Program


def program_of(report: Report) -> Program:
    """What evaluated a report: its statements as typed, and the means to try others."""
    assert isinstance(report, _Compiled)
    return report.program


def compile_report(
    path: Path,
    *,
    strict: bool = False,
    changes: Mapping[str, Statement] | None = None,
    memory: Memory | None = None,
) -> Report:
    """Read and evaluate the report at `path`. Bad input ends up in its diagnostics.

    `changes` stand in for the statements that have their ids. With the `memory` of an earlier
    compile, only what has changed since then is worked again.
    """
    found = Diagnostics()
    with calculating():
        return _compile(read_source(path, found), found, strict, changes or {}, memory or Memory())


def refused(name: str, error: InputError) -> Report:
    """An empty report with one error, for a path that could not be opened at all."""
    found = Diagnostics()
    found.add(error, Span(name))
    return _compile(Source(Folder(Path()), Settings(), name, True, ()), found, False, {}, Memory())


def _compile(
    source: Source,
    found: Diagnostics,
    strict: bool,
    changes: Mapping[str, Statement],
    memory: Memory,
) -> Report:
    settings, folder = source.settings, source.folder
    arranged = arrange(source, found) if source.sections else []
    blocks = {s.id: [b for b in s.blocks if isinstance(b, CalcBlock)] for s in source.sections}
    parsed = memory.parse(blocks, found)
    program = Program(parsed, Methods(data.methods(folder)), settings, found)
    program.statements.update(changes)
    program.run(memory=memory)

    places = Places()
    sections = [SectionNumberer(a, program, folder, places, found).section() for a in arranged]
    steps = {identifier: program.steps[identifier] for identifier in places.steps}
    references = number_references(settings, steps.values())
    cited = {key: references[reference] for key, reference in settings.references.items()}
    # Settings that would not parse lose their references, which is no fault of the citations.
    lost = not cited and any(problem.code in ("settings", "encoding") for problem in found)
    resolved = Linker(sections, program, places, None if lost else cited, found).resolve()
    if not found.has_errors:  # a step that failed would be reported again as missing
        check_completeness(source, sections, steps, found)
    remaining, accepted = answer_warnings(source, steps.values(), found)
    return _Compiled(
        source,
        tuple(sections),
        steps,
        places.steps,
        resolved,
        references,
        presentable(source, remaining, strict=strict),
        tuple(accepted),
        program,
    )
