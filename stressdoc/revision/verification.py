"""Recomputes a PDF from its own archive, and compares the results and the pages."""

import io
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pikepdf

from stressdoc.diagnostics import InputError
from stressdoc.revision.archive import Archive, read_archive, reading_pdf
from stressdoc.revision.opening import Opened, unpacked
from stressdoc.revision.packing import tool_versions
from stressdoc.revision.pages import page_differences
from stressdoc.revision.record import departures, record_of

_ALSO_PRINTED = ("methods", "diagnostics", "accepted")


@dataclass
class Verification:
    differences: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    """What could not be compared on this installation, and why."""
    confirmed: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What the reader should know, though it is no fault."""
    extra: dict[str, Any] = field(default_factory=dict)
    """More keys for the JSON."""

    @property
    def status(self) -> int:
        return 1 if self.differences else 3 if self.unchecked else 0

    def to_dict(self) -> dict[str, Any]:
        keys = ("differences", "unchecked", "confirmed", "notes")
        lists = {key: getattr(self, key) for key in keys}
        return {"format": 1, "status": self.status, **lists, **self.extra}


Inspect = Callable[[Opened, Verification], None]


def verify_pdf(path: Path, inspect: Inspect | None = None) -> Verification:
    """`inspect` may add checks of its own, while the sources are unpacked and have no errors."""
    archive = read_archive(path)
    found = Verification(list(archive.altered))
    if not archive.altered:
        found.confirmed.append(f"{len(archive.sources)} embedded sources match their hashes")
    with unpacked(archive, str(path)) as source:
        try:
            report = source.sound()
        except InputError as error:
            problem = f"the embedded sources do not calculate here: {error.message}"
            is_ours = archive.manifest.tools.get("stressdoc") == tool_versions()["stressdoc"]
            lacks_solver = error.code == "unknown-function"
            (found.differences if is_ours and not lacks_solver else found.unchecked).append(problem)
            return found
        fresh = record_of(report)
        if archive.results:
            _compare_results(archive.results, fresh, found)
        _compare_pages(path, source, archive, fresh, found)
        if archive.manifest.since:
            found.notes.append("the change bars are as recorded; `diff` checks them against OLD")
        if inspect:
            inspect(source, found)
    return found


def _compare_results(recorded: dict[str, Any], fresh: dict[str, Any], found: Verification) -> None:
    if differing := list(departures(recorded, fresh)):
        found.differences += [*_other_methods(recorded, fresh), *differing]
    else:
        counts = f"{len(fresh['values'])} values and {len(fresh['margins'])} margins"
        found.confirmed.append(f"{counts} recompute as recorded")


def _other_methods(recorded: dict[str, Any], fresh: dict[str, Any]) -> list[str]:
    versions = {
        f"`{now['name']}` was version {was.get('version')}, and is version {now['version']} here"
        for name, now in fresh["methods"].items()
        if (was := recorded["methods"].get(name, now)) != now
    }
    return sorted(versions)


def _compare_pages(
    path: Path, source: Opened, archive: Archive, fresh: dict[str, Any], found: Verification
) -> None:
    printable = source.printable
    try:
        content = printable.pdf(printable.composer(archive.edition), cache=False)
    except InputError as error:
        found.unchecked.append(f"the pages cannot be laid out here: {error.message}; {error.hint}")
        return
    with reading_pdf(path) as given, pikepdf.open(io.BytesIO(content)) as rebuilt:
        is_identical = path.stat().st_size == len(content) and path.read_bytes() == content
        differing = [] if is_identical else list(page_differences(given, rebuilt))
        count = len(rebuilt.pages)
    others = [
        f"{name} {version} (here {tool_versions().get(name, 'absent')})"
        for name, version in archive.manifest.tools.items()
        if tool_versions().get(name) != version
    ]
    if archive.results and not (others or differing):  # the same pages leave these no excuse
        keys = (key for key in _ALSO_PRINTED if archive.results.get(key) != fresh[key])
        found.differences += [f"the recorded {key} are not those of the pages" for key in keys]
    others += _other_methods(archive.results, fresh) if archive.results else []
    if not differing:
        found.confirmed.append(f"{count} pages are those that the sources give")
    elif others:
        found.unchecked.append(
            "the pages cannot be compared: they are not those that this installation gives, "
            f"and they were made with other tools: {', '.join(others)}"
        )
    else:
        found.differences += differing
