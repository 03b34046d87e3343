"""The commands that open a PDF's archive, follow a value, try another one, and compare."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from stressdoc.cli.reports import Json
from stressdoc.cli.terminal import print_json, refusing, say
from stressdoc.diagnostics import InputError, Span

commands = typer.Typer()

Pdf = Annotated[Path, typer.Argument(metavar="PDF", help="A PDF that stressdoc built.")]
_MOST_LINES = 40


@contextmanager
def _refusing(as_json: bool, path: Path) -> Iterator[None]:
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

    with _refusing(as_json, pdf):
        archive = read_archive(pdf)
        archive.refuse_if_altered()
        archive.unpack(folder)
    if as_json:
        print_json({"format": 1, "status": 0, "files": list(archive.sources)})
    else:
        say(f"Restored {len(archive.sources)} files to {folder}")


@commands.command()
def verify(pdf: Pdf, as_json: Json = False) -> None:
    """Recompute a PDF from its own sources, and compare its results and pages.

    Exit status: 0 all agrees, 1 something differs, 2 an error, 3 it cannot be compared here.
    """
    from stressdoc.revision.verification import verify_pdf

    with _refusing(as_json, pdf):
        found = verify_pdf(pdf)
    if as_json:
        print_json(found.to_dict())
        raise typer.Exit(found.status)
    for line in found.confirmed:
        say(f"ok: {line}")
    for line in found.unchecked:
        say(f"not checked: {line}", colour="yellow")
    for line in found.differences[:_MOST_LINES]:
        say(f"DIFFERS: {line}", colour="red")
    if len(found.differences) > _MOST_LINES:
        say(f"… and {len(found.differences) - _MOST_LINES} more; --json lists all")
    say({0: "Verified.", 1: "NOT verified.", 3: "Not fully verified."}[found.status])
    raise typer.Exit(found.status)
