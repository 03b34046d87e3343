"""`check` and `build`, for Python programs and for the command line."""

import os
from pathlib import Path

from stressdoc.diagnostics import InputError
from stressdoc.output import replace_file
from stressdoc.printing import Printable, prepare, with_error
from stressdoc.report.compiler import compile_report
from stressdoc.report.model import Report
from stressdoc.results import Results

StrPath = str | os.PathLike[str]


def check(path: StrPath, *, strict: bool = False) -> Results:
    """Evaluate a report folder or a note. Bad input gives diagnostics, not an exception."""
    return Results(prepare(compile_report(Path(path), strict=strict)).report)


def build(
    path: StrPath, output: StrPath | None = None, *, strict: bool = False, cache: bool = True
) -> Results:
    """Check a report, and write it to `output`: a `.pdf`, or one self-contained `.html`.

    By default that is a PDF in the report's folder. With status 2 nothing is written.
    """
    printable = prepare(compile_report(Path(path), strict=strict))
    report = printable.report
    if report.status == 2:
        return Results(report)
    target = Path(output) if output is not None else default_output(report)
    try:
        replace_file(target, _content(printable, target, cache))
    except InputError as error:
        return Results(with_error(report, error))
    return Results(report, target)


def export_margins(results: Results, target: Path) -> Results:
    """Write the margin summary as a spreadsheet. A failure comes back as a diagnostic."""
    from stressdoc.export import write_margins

    try:
        _refuse_source(results._report, target)
        write_margins(results, target)
    except InputError as error:
        return Results(with_error(results._report, error))
    return Results(results._report, target)


def _refuse_source(report: Report, target: Path) -> None:
    if target.resolve() in report.source.folder.used.values():
        message = f"`{target}` is one of the report's sources"
        raise InputError("cannot-write", message, "choose another name")


def default_output(report: Report) -> Path:
    source = report.source
    name = Path(source.settings_file).stem if source.is_note else source.folder.root.name
    folder = source.folder.root
    shown = folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder
    return shown / f"{name or 'report'}.pdf"


def _content(printable: Printable, target: Path, cache: bool) -> bytes:
    suffix = target.suffix.lower()
    _refuse_source(printable.report, target)
    if suffix in (".html", ".htm"):
        return printable.html()
    if suffix == ".pdf":
        return printable.pdf(cache=cache)
    raise InputError(
        "cannot-write", f"cannot tell what to write as `{target}`", "end its name in .pdf or .html"
    )
