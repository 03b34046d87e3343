"""Puts the commands together. Each imports what it needs only when it runs."""

import io
import os
import sys
from typing import Annotated

import typer

from stressdoc import __version__, command
from stressdoc.cli import preview, reports, review, revisions
from stressdoc.cli.terminal import show_progress

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.add_typer(reports.commands)
app.add_typer(preview.commands)
app.add_typer(revisions.commands)
app.add_typer(review.commands)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"stressdoc {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version)
    ] = False,
) -> None:
    """Strength reports from Markdown with embedded calculations.

    Exit status: 0 all is well, 1 a margin or requirement fails, 2 an error in the input.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy console cannot show every symbol
            stream.reconfigure(errors="backslashreplace")
    command.collect_garbage_rarely()
    command.current.set(command.Command(show_progress))
    try:
        app(prog_name="stressdoc")
    except Exception as error:
        if os.environ.get("STRESSDOC_DEBUG"):
            raise
        # Status 1 would read as a failed margin, so even a fault of ours ends with 2.
        print(f"error: stressdoc failed: {type(error).__name__}: {error}", file=sys.stderr)
        print("hint: this is a fault in stressdoc; STRESSDOC_DEBUG=1 shows where", file=sys.stderr)
        sys.exit(2)
