"""The commands that start, check and build a report."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from stressdoc.cli.terminal import print_json, print_results, refusing, say

if TYPE_CHECKING:
    from stressdoc.results import Results

commands = typer.Typer()

ReportPath = Annotated[
    Path, typer.Argument(metavar="PATH", help="A report folder, one Markdown file, or a built PDF.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Make every warning an error.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]


@commands.command()
def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    language: Annotated[str, typer.Option(help="en or ja.")] = "en",
) -> None:
    """Start a report that builds."""
    from stressdoc.starter import start_report

    with refusing():
        start_report(folder, language)
    typed = f'"{folder}"' if " " in str(folder) else folder
    say(f"Started a report in {folder}. Next: stressdoc build {typed}")


@commands.command()
def check(
    path: ReportPath,
    as_json: Json = False,
    strict: Strict = False,
    margins: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Export the margins to .csv or .xlsx.")
    ] = None,
) -> None:
    """Evaluate a report, and print its margins and diagnostics."""
    from stressdoc import api

    results = api.check(path, strict=strict)
    if margins and results.status != 2:
        results = api.export_margins(results, margins)
    _finish(results, as_json)


@commands.command()
def build(
    path: ReportPath,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE", help="A .pdf or a self-contained .html."),
    ] = None,
    strict: Strict = False,
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Lay out every page anew.")] = False,
    since: Annotated[
        Path | None,
        typer.Option(metavar="OLD", help="Mark what changed since a folder, PDF or FOLDER@GITREV."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Write the report; by default, as a PDF in its own folder."""
    from stressdoc import api

    _finish(api.build(path, output, strict=strict, cache=not no_cache, since=since), as_json)


def _finish(results: "Results", as_json: bool) -> NoReturn:
    if as_json:
        print_json(results.to_dict())
    else:
        print_results(results)
        if results.output:
            say(f"Wrote {results.output}")
    raise typer.Exit(results.status)


@commands.command()
def methods(
    name: Annotated[str, typer.Argument(metavar="[NAME]", help="A solver to describe.")] = "",
) -> None:
    """List the solvers, or show one's inputs, limits, source and an example."""
    from stressdoc.solvers import manual

    with refusing():
        say(manual.as_text(manual.find(name)) if name else manual.index_as_text())
