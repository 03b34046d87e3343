"""The command that shows a report in the browser while it is being written."""

import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from stressdoc.cli.terminal import refusing, say
from stressdoc.diagnostics import InputError

commands = typer.Typer()


@commands.command()
def serve(
    path: Annotated[
        Path, typer.Argument(metavar="PATH", help="A report folder, or one Markdown file.")
    ],
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any that is free.")] = 0,
    no_open: Annotated[bool, typer.Option("--no-open", help="Do not open a browser.")] = False,
) -> None:
    """Show the report in a browser on this computer, and follow each save."""
    from stressdoc.preview.live import Live
    from stressdoc.preview.screen import Screen
    from stressdoc.preview.server import Server
    from stressdoc.preview.watching import saves

    with refusing():
        is_note = path.is_file() and path.suffix.lower() in (".md", ".markdown")
        folder = path.parent if path.name == "report.toml" else path
        if not is_note and not (folder / "report.toml").is_file():
            message = f"`{path}` is not a report folder or a Markdown file"
            hint = "`stressdoc new DIR` starts a report; `stressdoc extract` gets one from a PDF"
            raise InputError("missing-file", message, hint)
        live = Live(path, screen := Screen())
        with Server(screen, port) as server, suppress(KeyboardInterrupt):
            threading.Thread(target=server.serve_forever, daemon=True).start()
            say(f"Ctrl-C stops the preview at {server.url}")
            if not no_open:
                threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
            before: list[str] = []
            for _ in saves(path, lambda: live.files):
                errors = [str(found) for found in live.refresh() if found.severity == "error"]
                if errors != before:
                    say("\n".join(errors[:5]) or "No errors.", error=True)
                before = errors
