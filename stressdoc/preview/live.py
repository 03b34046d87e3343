"""Compiles the report after a save, and makes again only the parts that it reached."""

import time
from dataclasses import dataclass, replace
from pathlib import Path

from stressdoc.calc.program import calculating
from stressdoc.diagnostics import Diagnostic, InputError
from stressdoc.preview.panels import Panels
from stressdoc.preview.screen import Screen, View
from stressdoc.printing import Printable, prepare, with_error
from stressdoc.render.parts import Plan
from stressdoc.render.web_page import with_mathml
from stressdoc.report.compiler import Memory, compile_report, refused
from stressdoc.report.model import Report

_SIGN_OFF = "sign-off"
_BATCH_SECONDS = 0.25


@dataclass(frozen=True)
class _Made:
    html: str
    digest: bytes | None
    texts: tuple[str, ...]


class Live:
    def __init__(self, path: Path, screen: Screen) -> None:
        self._path, self._screen = path, screen
        self._memory = Memory()
        self._good = View()
        self._made: dict[str, _Made] = {}
        self.files: list[Path] = []
        """Those that the report was last seen to read."""

    def refresh(self) -> tuple[Diagnostic, ...]:
        try:
            report = self._compile_and_show()
        except Exception as fault:  # the next save may well get past it
            message = f"stressdoc failed: {type(fault).__name__}: {fault}"
            hint = "this is a fault in stressdoc; `STRESSDOC_DEBUG=1 stressdoc build` shows where"
            report = refused(str(self._path), InputError("fault", message, hint))
        if report.status == 2:
            regions = {**self._good.regions, "errors": Panels(report).errors()}
            self._screen.show(replace(self._good, regions=regions, pending=(*self._good.regions,)))
        return report.diagnostics

    def _compile_and_show(self) -> Report:
        printable = prepare(compile_report(self._path, memory=self._memory))
        report = printable.report
        self.files = list(report.source.folder.used.values())
        try:
            if report.status != 2:
                with calculating():
                    self._show(printable)
        except InputError as error:
            return with_error(report, error)
        return report

    def _show(self, printable: Printable) -> None:
        """What was edited comes first. A change that reaches far is then filled in by batches."""
        report, composer, panels = printable.report, printable.composer(), Panels(printable.report)
        plans = {f"part {plan.name}": plan for plan in composer.plans()}
        made = {name: part for name, part in self._made.items() if name in plans}
        digests = {name: composer.digest(plan) for name, plan in plans.items()}
        waiting = [
            n for n in plans if not (n in made and digests[n] and made[n].digest == digests[n])
        ]
        waiting.sort(key=lambda n: n in made and made[n].texts == _texts(report, plans[n]))
        running = composer.running_text()
        regions = {
            "errors": "",
            _SIGN_OFF: self._good.regions.get(_SIGN_OFF, ""),
            **panels.overview(running),
        }
        settings = {
            "title": ": ".join(filter(None, (running["identity"], running["title"]))),
            "language": report.settings.language,
            "stylesheet": printable.overrides.stylesheet,
        }

        def view(*pending: str) -> View:
            pages = {name: made[name].html if name in made else "" for name in plans}
            return View(regions | pages, tuple(plans), pending, settings, panels.card)

        shown_at = time.monotonic()
        while waiting:
            plan = plans[name := waiting.pop(0)]
            html = with_mathml(composer.part(plan, {}))
            made[name] = _Made(html, digests[name], _texts(report, plan))
            if not waiting or time.monotonic() - shown_at > _BATCH_SECONDS:
                self._screen.show(view(*waiting, _SIGN_OFF))
                shown_at = time.monotonic()
        regions[_SIGN_OFF] = panels.sign_off()
        self._good, self._made = view(), made
        self._screen.show(self._good)


def _texts(report: Report, plan: Plan) -> tuple[str, ...]:
    return tuple(report.source.folder.texts.get(section.file, "") for section in plan.sections)
