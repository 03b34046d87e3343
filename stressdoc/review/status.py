"""The state of each section's signatures. Cheap to import: the live preview asks at every save."""

from dataclasses import dataclass
from typing import Literal

from stressdoc.report.model import Report
from stressdoc.source.folder import Folder
from stressdoc.source.settings import Settings

FRONT = "front"
AUTHOR, CHECKER, APPROVER = "author", "checker", "approver"
RECORDS = "review"


@dataclass(frozen=True)
class State:
    state: Literal["signed", "stale", "missing", "invalid"]
    reason: str


MISSING = State("missing", "not signed yet")


def section_states(report: Report) -> dict[str, dict[str, State]]:
    """By section, then role. Empty for a note, and for a report that has errors."""
    if report.status == 2:
        return {}
    if not record_files(report):
        roles = required_roles(report.settings)
        return {section: dict.fromkeys(roles, MISSING) for section in section_ids(report)}
    from stressdoc.review.assessment import Review

    return Review(report).states


def required_roles(settings: Settings) -> tuple[str, ...]:
    return tuple(dict.fromkeys((AUTHOR, CHECKER, *settings.roles)))


def section_ids(report: Report) -> list[str]:
    """What is signed: the front, then each section that has a file, in the order of the pages."""
    if report.source.is_note:
        return []
    return [FRONT, *(section.id for section in report.sections if section.file)]


def own_folder(report: Report) -> Folder:
    """The report's folder, for reading files that must not count as its sources."""
    return Folder(report.source.folder.root)


def record_files(report: Report) -> list[str]:
    """A note has none: it shares its folder with others."""
    names = [] if report.source.is_note else own_folder(report).entries(RECORDS)
    return [f"{RECORDS}/{name}" for name in names if name.endswith(".json") and name[0] != "."]
