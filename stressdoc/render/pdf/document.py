"""Lays out the parts, and joins them into one PDF with links, bookmarks and page labels."""

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import pikepdf
from markupsafe import Markup

from stressdoc import __version__
from stressdoc.render.parts import FRONT, OPENING, Composer, Part, Plan
from stressdoc.render.pdf import engine
from stressdoc.render.pdf.layout import Job, LaidOut
from stressdoc.render.pdf.workshop import Workshop
from stressdoc.render.template_files import environment, stylesheet

Finish = Callable[[pikepdf.Pdf], None]
_ROOM_ABOVE = 12
_MOST_PASSES = 4


def pdf_document(composer: Composer, finish: Finish | None = None, *, cache: bool = False) -> bytes:
    """`finish` may add to the joined PDF before it is saved."""
    engine.weasyprint()
    plans = composer.plans()
    pdf, sources, page_counts = pikepdf.new(), [], [0] * len(plans)
    with Workshop(len(plans), use_cache=cache) as workshop:
        for plan in _lay_out_all(composer, plans, workshop):
            part, at = workshop.result(plan.name), plans.index(plan)
            sources.append(pikepdf.open(io.BytesIO(part.pdf)))
            for index, page in enumerate(sources[-1].pages, sum(page_counts[:at])):
                pdf.pages.insert(index, page)
            page_counts[at] = part.page_count
        laid_out = [workshop.result(plan.name) for plan in plans]
    _add_navigation(pdf, plans, laid_out)
    settings, running = composer.report.settings, composer.running_text()
    pdf.Root.Lang = pikepdf.String(settings.language)
    pdf.docinfo["/Title"] = ": ".join(filter(None, (running["identity"], running["title"])))
    pdf.docinfo["/Producer"] = f"stressdoc {__version__}"
    if finish:
        finish(pdf)
    pdf.save(
        content := io.BytesIO(),
        deterministic_id=True,
        min_version="1.7",
        object_stream_mode=pikepdf.ObjectStreamMode.generate,
        stream_decode_level=pikepdf.StreamDecodeLevel.none,
    )
    return content.getvalue()


def _job(composer: Composer, part: Part) -> Job:
    settings = composer.report.settings
    running = {key: _css_string(text) for key, text in composer.running_text().items()}
    html = (
        environment()
        .get_template("pdf_part.html")
        .render(
            settings=settings,
            running=running,
            part=part,
            prefix=_css_string(part.page_prefix),
            body=Markup(part.html),
        )
    )
    return Job(html, stylesheet("report", "print") + composer.overrides.stylesheet, part.equations)


def _css_string(text: str) -> Markup:
    return Markup('"' + "".join(f"\\{ord(letter):06x}" for letter in text) + '"')


def _lay_out_all(composer: Composer, plans: Sequence[Plan], workshop: Workshop) -> Iterator[Plan]:
    """Each part once it is laid out: the body in order, then the opening, then the front.

    Those two come last because the margin summary and the contents give page numbers.
    """
    pages: dict[str, str] = {}
    submitted: dict[str, Part] = {}

    def compose(plan: Plan) -> Job:
        return _job(composer, composer.part(plan, {}))

    def submit_if_changed(plan: Plan, pages: Mapping[str, str]) -> bool:
        if (part := composer.part(plan, pages)) == submitted.get(plan.name):
            return False
        submitted[plan.name] = part
        job = _job(composer, part)
        workshop.submit(plan.name, lambda: job, identity=job)
        return True

    def collect(plan: Plan) -> None:
        anchors = workshop.result(plan.name).anchors
        pages.update({name: f"{plan.page_prefix}{at + 1}" for name, (at, _) in anchors.items()})

    body = [plan for plan in plans if plan.name not in (FRONT, OPENING)]
    last = [plan for plan in reversed(plans) if plan.name in (FRONT, OPENING)]
    for plan in body:
        digest = composer.digest(plan) if workshop.use_cache else None
        blank_page = _job(composer, Part(plan.page_prefix, "", (), frozenset()))
        workshop.submit(plan.name, partial(compose, plan), digest and (digest, blank_page))
    for plan in body:
        collect(plan)
    if workshop.is_parallel:
        # The contents start on a guess at the opening's pages, and again below if it was wrong.
        guess = {section.headline.target.anchor: "1" for plan in last for section in plan.sections}
        for plan in last:
            submit_if_changed(plan, guess | pages)
    yield from body
    for plan in last:
        submit_if_changed(plan, pages)
        # A margin in the opening chapters is listed with a page of the opening itself.
        for _ in range(_MOST_PASSES):
            collect(plan)
            if not submit_if_changed(plan, pages):
                break
        yield plan


def _add_navigation(pdf: pikepdf.Pdf, plans: Sequence[Plan], parts: Sequence[LaidOut]) -> None:
    pages = [page.obj for page in pdf.pages]
    destinations: dict[str, pikepdf.Array] = {}
    labels: list[object] = []
    first = 0
    with pdf.open_outline() as outline:
        trail = [(0, outline.root)]
        for plan, part in zip(plans, parts, strict=True):

            def place(at: int, top: float, first: int = first) -> pikepdf.Array:
                return pikepdf.Array(
                    [pages[first + at], pikepdf.Name.XYZ, 0, round(top) + _ROOM_ABOVE, 0]
                )

            destinations |= {name: place(*at) for name, at in part.anchors.items()}
            for level, title, at, top in part.bookmarks:
                while trail[-1][0] >= level:
                    trail.pop()
                item = pikepdf.OutlineItem(" ".join(title.split()), place(at, top))
                item.is_closed = level > 1
                trail[-1][1].append(item)
                trail.append((level, item.children))
            style = pikepdf.Name("/r" if plan.name == FRONT else "/D")
            labels += [first, pikepdf.Dictionary(S=style, P=plan.page_prefix)]
            first += part.page_count
    names = [entry for name in sorted(destinations) for entry in (name, destinations[name])]
    pdf.Root.Names = pikepdf.Dictionary(Dests=pdf.make_indirect(pikepdf.Dictionary(Names=names)))
    pdf.Root.PageLabels = pikepdf.Dictionary(Nums=labels)
    pdf.Root.PageMode = pikepdf.Name.UseOutlines
