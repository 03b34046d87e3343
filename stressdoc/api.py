"""`check` and `build`, for Python programs and for the command line."""

import os
from dataclasses import replace
from pathlib import Path

from stressdoc import command
from stressdoc.diagnostics import InputError
from stressdoc.output import replace_file
from stressdoc.printing import is_html, refuse_source, with_error
from stressdoc.report.compiler import refused
from stressdoc.report.model import Report
from stressdoc.results import Results
from stressdoc.revision.opening import Opened, opened

StrPath = str | os.PathLike[str]
_LONG_REPORT = 50_000
"""In bytes of Markdown: about a thousand equations."""


def check(path: StrPath, *, strict: bool = False) -> Results:
    """Evaluate a report folder, a note, or a PDF that stressdoc built.

    Bad input gives diagnostics, not an exception.
    """
    try:
        with opened(Path(path), strict=strict) as source:
            return Results(source.report)
    except InputError as error:
        return Results(refused(str(path), error))


def build(
    path: StrPath,
    output: StrPath | None = None,
    *,
    strict: bool = False,
    cache: bool = True,
    since: StrPath | None = None,
) -> Results:
    """Check a report, and write it to `output`: a `.pdf`, or one self-contained `.html`.

    By default that is a PDF in the report's folder. With status 2 nothing is written.
    `since` is an earlier revision, against which changes are marked.
    """
    if command.current.get() and _is_long(Path(path)) and Path(output or "").suffix != ".html":
        from stressdoc.render.pdf.workshop import start_early

        start_early()
    try:
        with opened(Path(path), strict=strict) as source:
            return _build(source, output, cache, since)
    except InputError as error:
        return Results(refused(str(path), error))


def _is_long(path: Path) -> bool:
    try:
        return sum(file.stat().st_size for file in path.glob("sections/*.md")) > _LONG_REPORT
    except OSError:
        return False


def _build(source: Opened, output: StrPath | None, cache: bool, since: StrPath | None) -> Results:
    printable, report = source.as_built, source.report
    if report.status == 2:
        return Results(report)
    if source.archive and output is None:
        raise InputError("cannot-write", "a PDF is not built over itself", "add -o FILE")
    target = Path(output) if output is not None else default_output(report)
    try:
        as_html = is_html(target)
        source.refuse_as_output(target)
        if since is not None:
            from stressdoc.revision.marks.bars import changes_since

            with opened(Path(since), git=True) as older:
                older.refuse_as_output(target)
                printable = replace(printable, since=changes_since(older, source))
        replace_file(target, printable.html() if as_html else printable.pdf(cache=cache))
    except InputError as error:
        return Results(with_error(report, error, target))
    return Results(report, target)


def export_margins(results: Results, target: Path) -> Results:
    """Write the margin summary as a spreadsheet. A failure comes back as a diagnostic."""
    from stressdoc.export import write_margins

    try:
        refuse_source(results._report, target)
        write_margins(results, target)
    except InputError as error:
        return Results(with_error(results._report, error, target))
    return Results(results._report, target)


def default_output(report: Report) -> Path:
    source = report.source
    name = Path(source.settings_file).stem if source.is_note else source.folder.root.name
    folder = source.folder.root
    shown = folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder
    return shown / f"{name or 'report'}.pdf"
