"""Gives the compiled report for a folder, a note, a PDF or a git revision."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from stressdoc.diagnostics import Diagnostic, InputError, Span
from stressdoc.printing import Printable, prepare, refuse_signed, refuse_source
from stressdoc.report.compiler import compile_report
from stressdoc.report.model import Report

if TYPE_CHECKING:
    from stressdoc.revision.archive import Archive

NOT_AS_RECORDED = "not-as-recorded"


@dataclass(frozen=True)
class Opened:
    name: str
    """The path as it was given."""
    path: Path
    """Where the sources are, until the `with` block ends."""
    printable: Printable
    archive: "Archive | None" = None

    @property
    def report(self) -> Report:
        return self.printable.report

    @property
    def as_built(self) -> Printable:
        """For printing anew: a PDF's recorded results and change bars are not carried over."""
        own = tuple(found for found in self.report.diagnostics if found.code != NOT_AS_RECORDED)
        report = replace(self.report, diagnostics=own)
        return replace(self.printable, report=report, since=None)

    @property
    def departures(self) -> list[Diagnostic]:
        """The warning, if a PDF's results are not today's."""
        return [found for found in self.report.diagnostics if found.code == NOT_AS_RECORDED]

    def refuse_as_output(self, target: Path) -> None:
        """Raise if writing `target` would lose what this was read from, or a signature."""
        refuse_source(self.report, target)
        if self.archive and os.path.realpath(target) == os.path.realpath(self.name):
            message = f"`{target}` is a PDF that this command reads"
            raise InputError("cannot-write", message, "choose another name")
        refuse_signed(target)

    def sound(self) -> Report:
        """The report, unless it has an error."""
        errors = [found for found in self.report.diagnostics if found.severity == "error"]
        if not errors:
            return self.report
        first = errors[0]
        others = f", with {len(errors) - 1} more errors" * (len(errors) > 1)
        span = Span(first.file, first.line, first.column)
        raise InputError(
            first.code, f"{first.message} (in `{self.name}`{others})", first.hint, span
        )


@contextmanager
def opened(path: Path, *, strict: bool = False, git: bool = False) -> Iterator[Opened]:
    """With `git`, the path may end in `@REVISION`. A bad PDF or revision raises `InputError`."""
    name = str(path)
    with ExitStack() as stack:
        if git and "@" in name:
            from stressdoc.revision.history import check_out, split_revision

            if in_git := split_revision(name):
                path = check_out(*in_git, stack.enter_context(_scratch()))
        if path.suffix.lower() != ".pdf" or os.path.isdir(path):  # noqa: PTH112 (never raises)
            yield Opened(name, path, prepare(compile_report(path, strict=strict)))
            return
        from stressdoc.revision.archive import read_archive

        archive = read_archive(path)
        archive.refuse_if_altered()
        yield _warn_of_departures(stack.enter_context(unpacked(archive, name, strict)), strict)


@contextmanager
def unpacked(archive: "Archive", name: str, strict: bool = False) -> Iterator[Opened]:
    with _scratch() as folder:
        archive.unpack(folder)
        path = folder / archive.manifest.note
        printable = prepare(compile_report(path, strict=strict), archive.manifest.since)
        yield Opened(name, path, printable, archive)


@contextmanager
def _scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="stressdoc-") as folder:
        yield Path(folder)


def _warn_of_departures(source: Opened, strict: bool) -> Opened:
    """A PDF is recalculated, and today's numbers must not pass for those on its pages."""
    from stressdoc.revision.record import departures, record_of

    report = source.report
    if not source.archive or report.status == 2:
        return source
    if not (first := next(departures(source.archive.results, record_of(report)), None)):
        return source
    warning = Diagnostic(
        "error" if strict else "warning",
        NOT_AS_RECORDED,
        f"the results are not those that the PDF records: {first}",
        "`stressdoc verify` lists every difference",
        *Span(report.source.settings_file),
    )
    report = replace(report, diagnostics=(warning, *report.diagnostics))
    return replace(source, printable=replace(source.printable, report=report))
