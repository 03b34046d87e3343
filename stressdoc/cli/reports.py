"""The commands that start, check and build a report."""

from pathlib import Path
from typing import Annotated

import typer

from stressdoc.cli.terminal import print_json, print_results, refusing, say

commands = typer.Typer()

ReportPath = Annotated[
    Path, typer.Argument(metavar="PATH", help="A report folder, or one Markdown file.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Make every warning an error.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]


@commands.command()
def check(path: ReportPath, as_json: Json = False, strict: Strict = False) -> None:
    """Evaluate a report, and print its margins and diagnostics."""
    from stressdoc import api

    results = api.check(path, strict=strict)
    if as_json:
        print_json(results.to_dict())
    else:
        print_results(results)
    raise typer.Exit(results.status)


@commands.command()
def methods(
    name: Annotated[str, typer.Argument(metavar="[NAME]", help="A solver to describe.")] = "",
) -> None:
    """List the solvers, or show one's inputs, limits, source and an example."""
    from stressdoc.solvers import manual

    with refusing():
        say(manual.as_text(manual.find(name)) if name else manual.index_as_text())
