"""The commands that open a PDF's archive, follow a value, try another one, and compare."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from stressdoc.cli.reports import Json, ReportPath
from stressdoc.cli.terminal import print_diagnostics, print_json, refusing, say
from stressdoc.diagnostics import InputError, Span

if TYPE_CHECKING:
    from stressdoc.revision.opening import Opened

commands = typer.Typer()

Pdf = Annotated[Path, typer.Argument(metavar="PDF", help="A PDF that stressdoc built.")]
_MOST_LINES = 40


@contextmanager
def refusing_as(as_json: bool, path: Path) -> Iterator[None]:
    """With `--json`, an error is JSON too, in the form that `check` gives it."""
    with refusing():
        try:
            yield
        except InputError as error:
            if not as_json:
                raise
            file, line, column, _ = error.span or Span(str(path))
            problem = {"severity": "error", "code": error.code, "message": error.message}
            place = {"hint": error.hint, "file": file, "line": line, "column": column}
            print_json({"format": 1, "status": 2, "diagnostics": [problem | place]})
            raise typer.Exit(2) from None


@commands.command()
def extract(
    pdf: Pdf,
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    as_json: Json = False,
) -> None:
    """Restore the report's folder from its PDF."""
    from stressdoc.revision.archive import read_archive

    with refusing_as(as_json, pdf):
        archive = read_archive(pdf)
        archive.refuse_if_altered()
        archive.unpack(folder)
    if as_json:
        print_json({"format": 1, "status": 0, "files": list(archive.sources)})
    else:
        say(f"Restored {len(archive.sources)} files to {folder}")


@commands.command()
def verify(
    pdf: Pdf,
    trust: Annotated[
        Path | None,
        typer.Option(metavar="PEM_OR_DIR", help="The certificates that you trust to sign."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Recompute a PDF from its own sources, and check its results, pages and signatures.

    Exit status: 0 all agrees, 1 something differs, 2 an error, 3 it cannot be compared here.
    """
    from stressdoc.review.verifying import verify_signed

    with refusing_as(as_json, pdf):
        found = verify_signed(pdf, trust)
    if as_json:
        print_json(found.to_dict())
        raise typer.Exit(found.status)
    for line in found.confirmed:
        say(f"ok: {line}")
    for line in found.notes:
        say(f"note: {line}")
    for line in found.unchecked:
        say(f"not checked: {line}", colour="yellow")
    for line in found.differences[:_MOST_LINES]:
        say(f"DIFFERS: {line}", colour="red")
    if len(found.differences) > _MOST_LINES:
        say(f"… and {len(found.differences) - _MOST_LINES} more; --json lists all")
    say({0: "Verified.", 1: "NOT verified.", 3: "Not fully verified."}[found.status])
    raise typer.Exit(found.status)


@commands.command()
def trace(
    path: ReportPath,
    name: Annotated[str, typer.Argument(metavar="ID", help="A value, such as lug.MS_br.")],
    uses: Annotated[bool, typer.Option("--uses", help="Show all that it feeds instead.")] = False,
    as_json: Json = False,
) -> None:
    """Follow a value down to its inputs and their sources."""
    from stressdoc.results import diagnostic_json
    from stressdoc.revision.opening import opened
    from stressdoc.revision.trace import Trace

    with refusing_as(as_json, path), opened(path) as source:
        found = Trace(source.sound(), name, uses=uses)
        if as_json:
            warnings = list(map(diagnostic_json, source.departures))
            print_json({**found.to_dict(), "diagnostics": warnings})
            return
        print_diagnostics(source.departures)
        for line in found.lines():
            say(line)


@commands.command()
def whatif(
    path: ReportPath,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar='"ID=VALUE"', help="Change a value. May be repeated."),
    ] = None,
    unknown: Annotated[
        str | None,
        typer.Option("--solve", metavar="ID", help="Find the value at which a margin is zero."),
    ] = None,
    margin: Annotated[
        str | None,
        typer.Option("--for", metavar="ID", help="That margin; by default, the lowest it feeds."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE", help="Write a disposition note as PDF."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Show the margins with other values in place. No source is changed.

    Exit status: 0 all still passes, 1 something fails or there is no solution, 2 an error.
    """
    from stressdoc.calc.program import calculating
    from stressdoc.cli.studies import run_study
    from stressdoc.revision.opening import opened

    with refusing_as(as_json, path):
        if not (settings or unknown) or (margin and not unknown):
            message = "`--for` needs `--solve`" if margin else "there is nothing to try"
            hint = 'give --set "lug.t_2=9.1 mm", or --solve lug.t_2'
            raise InputError("arguments", message, hint)
        with opened(path) as source, calculating():
            _refuse_output(output, source)
            status = run_study(source, settings or [], unknown, margin, output, as_json)
    raise typer.Exit(status)


@commands.command()
def diff(
    old: Annotated[
        Path, typer.Argument(metavar="OLD", help="A folder, a note, a PDF or FOLDER@GITREV.")
    ],
    new: Annotated[Path | None, typer.Argument(metavar="[NEW]", help="The same.")] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE", help="Write a redline, as .pdf or .html."),
    ] = None,
    role: Annotated[
        str | None,
        typer.Option("--since-signed", metavar="ROLE", help="What that role has not yet signed."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Compare two revisions: the margins that moved, their causes, and all else.

    Exit status: 0 no change, 1 changes, 2 an error.
    """
    from stressdoc.calc.program import calculating
    from stressdoc.cli.changes import print_comparison
    from stressdoc.printing import write_pages
    from stressdoc.revision.diff.as_json import comparison_json
    from stressdoc.revision.diff.comparison import compare
    from stressdoc.revision.opening import opened

    with refusing_as(as_json, old):
        if role is not None and not (new or output):
            _print_unseen(old, role, as_json)
        if new is None or role is not None:
            message = "`--since-signed` takes one report, and no `-o`" if role else "NEW is missing"
            hint = "write `diff OLD NEW`, or `diff FOLDER --since-signed ROLE`"
            raise InputError("arguments", message, hint)
        with opened(old, git=True) as before, opened(new, git=True) as after, calculating():
            _refuse_output(output, before, after)
            found = compare(before, after)
            if output:
                from stressdoc.revision.marks.redline import RedlineComposer

                write_pages(RedlineComposer(found, after.printable.overrides), output)
            if as_json:
                print_json(comparison_json(found))
            else:
                print_diagnostics([*before.departures, *after.departures])
                print_comparison(found)
                if output:
                    say(f"Wrote {output}")
            status = found.status
    raise typer.Exit(status)


def _print_unseen(path: Path, role: str, as_json: bool) -> NoReturn:
    from stressdoc.review.unseen import unseen
    from stressdoc.revision.opening import opened

    with opened(path) as source:
        found = unseen(source.sound(), role)
        if as_json:
            print_json(found.to_dict())
        for line in () if as_json else found.lines():
            say(line)
        raise typer.Exit(found.status)


def _refuse_output(target: Path | None, *sources: "Opened") -> None:
    """Before any work is done."""
    from stressdoc.printing import is_html

    for source in sources if target else ():
        assert target
        is_html(target)
        source.refuse_as_output(target)
