"""Runs `whatif`, and prints what it finds."""

from collections.abc import Sequence
from pathlib import Path

from stressdoc.cli.changes import print_blocks
from stressdoc.cli.terminal import print_diagnostics, print_json, print_results, say
from stressdoc.printing import write_pages
from stressdoc.results import Results
from stressdoc.revision.opening import Opened
from stressdoc.revision.outcome import StudySummary
from stressdoc.revision.showing import Show
from stressdoc.revision.solving import Search
from stressdoc.revision.whatif import Study, read_changes, study


def run_study(
    source: Opened,
    settings: Sequence[str],
    unknown: str | None,
    margin: str | None,
    output: Path | None,
    as_json: bool,
) -> int:
    """The exit status."""
    changes = read_changes(source.sound(), settings)
    exact = printed = study(source, changes)
    search = Search(exact.after, unknown, margin) if unknown and exact.after.status != 2 else None
    if search and (root := search.root):
        printed = study(source, changes | search.change(root.rounded))
        exact = study(source, changes | search.change(repr(root.value))) if as_json else printed
    is_answered = exact.after.status != 2 and not (search and search.root is None)
    if output and is_answered:
        _write_note(printed, search, output)
    status = max(exact.after.status, not is_answered)
    if as_json:
        results = {**Results(exact.after).to_dict(), "status": int(status)}
        print_json(results | (search.to_dict() if search else {}))
    elif status == 2:
        print_results(Results(exact.after))
    else:
        _print(printed, search, is_answered)
        if output:
            say(f"Wrote {output}" if is_answered else "No note was written.")
    return int(status)


def _print(found: Study, search: Search | None, is_answered: bool) -> None:
    summary = StudySummary(found, Show())
    print_diagnostics(summary.warnings())
    for sentence in search.sentences(summary.show) if search else ():
        say(sentence)
    if is_answered:
        if search:
            say()
        print_blocks(summary.blocks())
        say(summary.verdict(), colour="red" if found.after.failures else None)


def _write_note(found: Study, search: Search | None, target: Path) -> None:
    from stressdoc.revision.disposition import DispositionComposer, drop_dead_links

    sentences = search.sentences(Show(found.after.settings.language)) if search else []
    write_pages(DispositionComposer(found, sentences), target, drop_dead_links)
