"""Fills the templates. A report is made of parts, each with pages numbered on their own."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Any

from markupsafe import Markup

from stressdoc import __version__
from stressdoc.render import calculation
from stressdoc.render.digests import Digests
from stressdoc.render.glyphs import check_glyphs
from stressdoc.render.maths.model import Equation, characters
from stressdoc.render.overrides import Overrides, fill_cover
from stressdoc.render.summary import summarise
from stressdoc.render.template_files import environment
from stressdoc.render.values import symbol_html
from stressdoc.render.writer import Writer
from stressdoc.report.model import Headline, Report, Section
from stressdoc.source.settings import Revision

FRONT, OPENING = "front", "opening"
_STANDARD_ROLES = ("author", "checker", "approver")
_PART_OF = {
    **dict.fromkeys(("purpose", "scope", "summary", "margins"), OPENING),
    **dict.fromkeys(("related", "references"), "references"),
}


@dataclass(frozen=True)
class Approval:
    """One row of the cover's approval block."""

    role: str
    name: str = ""
    signature: str = ""
    date: str = ""


@dataclass(frozen=True)
class RecordTable:
    """One table of the review record, in the report's language."""

    caption: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class ReviewRecord:
    title: str
    preface: str
    tables: tuple[RecordTable, ...]


@dataclass(frozen=True)
class Edition:
    """What differs between two printings of the same report."""

    released: bool = False
    approvals: tuple[Approval, ...] = ()
    """Where empty, the block lists the signers and leaves room to sign."""
    review: ReviewRecord | None = None


@dataclass(frozen=True)
class Plan:
    """Which sections make up a part."""

    name: str
    page_prefix: str
    sections: tuple[Section, ...] = ()


@dataclass(frozen=True)
class Part:
    """A part as HTML with slots for its equations. It holds all that its pages depend on."""

    page_prefix: str
    html: str
    equations: tuple[Equation, ...]
    characters: frozenset[str] = field(repr=False)
    is_front: bool = False


class Composer:
    def __init__(self, report: Report, overrides: Overrides, edition: Edition) -> None:
        self.report, self.overrides, self.edition = report, overrides, edition

    def plans(self) -> list[Plan]:
        sections = self.report.sections
        if self.report.source.is_note:
            return [Plan("note", "", sections)]
        first_structure = next((s.id for s in sections if s.kind == "structure"), OPENING)

        def part_name(section: Section) -> str:
            own = first_structure if section.kind == "calculations" else section.id
            return _PART_OF.get(section.kind) or (own if own is OPENING else f"section {own}")

        plans = [Plan(FRONT, "")]
        for name, group in groupby(sections, part_name):
            members = tuple(group)
            numbered = next(s for s in members if s.kind != "calculations")
            plans.append(Plan(name, "" if name == OPENING else f"{numbered.number}-", members))
        return plans

    def digest(self, plan: Plan) -> bytes | None:
        """Equal digests mean equal parts. None where only composing the part can tell."""
        # A subclass prints things that the digest knows nothing of.
        return self._digests.of(plan.sections) if type(self) is Composer else None

    @cached_property
    def _digests(self) -> Digests:
        return Digests(self.report)

    def writer(self) -> Writer:
        return Writer(self.report)

    def part(self, plan: Plan, pages: Mapping[str, str]) -> Part:
        """`pages` gives the page of each anchor. Only the front and the opening look at it."""
        writer = self.writer()
        template = "front.html" if plan.name == FRONT else "sections.html"
        return self.filled(
            template,
            plan,
            writer,
            pages=pages,
            **(self._front(writer) if plan.name == FRONT else {}),
        )

    def filled(self, template: str, plan: Plan, writer: Writer, **values: object) -> Part:
        body = (
            environment()
            .get_template(template)
            .render(
                w=writer,
                report=self.report,
                settings=self.report.settings,
                edition=self.edition,
                sections=plan.sections,
                version=__version__,
                pieces=calculation.pieces,
                symbol_index=calculation.symbol_index,
                summarise=summarise,
                symbol=symbol_html,
                kind_of=lambda content: type(content).__name__,
                **values,
            )
        )
        used = {*body, *writer.characters}.union(*characters(tuple(writer.equations)))
        check_glyphs(used, self.report.source)
        return Part(
            plan.page_prefix, body, tuple(writer.equations), frozenset(used), plan.name == FRONT
        )

    def running_text(self) -> dict[str, str]:
        """What every page's header and footer say."""
        settings, say = self.report.settings, self.writer().say
        title = settings.title or self.report.sections[0].title
        revision = settings.revision and say.plain(
            "Revision {revision}", revision=settings.revision
        )
        texts = {
            "identity": ", ".join(filter(None, (settings.number, revision))),
            "title": title if len(title) <= 70 else f"{title[:69]}…",
            "mark": "" if self.edition.released else say.plain("DRAFT"),
            "owner": " · ".join(filter(None, (settings.organization, settings.project))),
            "page": say.plain("Page"),
        }
        check_glyphs(set().union(*texts.values()), self.report.source)
        return texts

    def _front(self, writer: Writer) -> dict[str, Any]:
        report, settings = self.report, self.report.settings
        approvals = self.edition.approvals or self._unsigned()
        approvals = tuple(
            Approval(
                writer.say.plain(a.role.capitalize()) if a.role in _STANDARD_ROLES else a.role,
                a.name,
                a.signature,
                a.date,
            )
            for a in approvals
        )
        revisions = list(settings.revisions)
        if all(entry.revision != settings.revision for entry in revisions):
            revisions.append(Revision(settings.revision, "", settings.date))
        logo = writer.picture_url(self.overrides.logo) if self.overrides.logo else ""
        cover = {
            **{
                key: getattr(settings, key)
                for key in ("number", "title", "revision", "date", "organization", "project")
            },
            "logo": logo,
            "draft": not self.edition.released,
            "approvals": [asdict(approval) for approval in approvals],
            "revisions": [asdict(entry) for entry in revisions],
        }
        own = self.overrides.cover and Markup(
            fill_cover(report.source, self.overrides.cover, cover)
        )
        return {"cover": cover, "own_cover": own, "contents": _contents(report.sections)}

    def _unsigned(self) -> tuple[Approval, ...]:
        settings = self.report.settings
        roles = dict.fromkeys(
            (*_STANDARD_ROLES[:2], *settings.roles, *(s.role for s in settings.signers))
        )
        return tuple(
            Approval(role, name)
            for role in roles
            for name in [s.name for s in settings.signers if s.role == role] or [""]
        )


def _contents(sections: Sequence[Section]) -> list[tuple[Section, Headline]]:
    return [
        (section, headline)
        for section in sections
        for headline in (section.headline, *section.contents)
        if isinstance(headline, Headline) and headline.level <= section.headline.level + 1
    ]
