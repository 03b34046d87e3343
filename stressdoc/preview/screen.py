"""What browsers should be showing now, handed from the thread that compiles to those that serve."""

import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

_PULSE_SECONDS = 15


@dataclass(frozen=True)
class View:
    regions: Mapping[str, str] = field(default_factory=dict)
    """HTML, by the name of its place on the page."""
    parts: tuple[str, ...] = ()
    """The regions that make up the report, in order."""
    pending: tuple[str, ...] = ()
    """The regions that are out of date, and so are shown greyed."""
    settings: Mapping[str, str] = field(default_factory=dict)
    """The page's title, language and own stylesheet."""
    describe: Callable[[str], str] = lambda anchor: ""
    """Gives the card for the value at an anchor."""


class Screen:
    def __init__(self) -> None:
        self.view = View()
        self._changed = threading.Condition()

    def show(self, view: View) -> None:
        with self._changed:
            self.view = view
            self._changed.notify_all()

    def updates(self) -> Iterator[dict[str, object] | None]:
        """For one browser, what it lacks after each change. None when nothing has happened."""
        sent = View()
        while True:
            with self._changed:
                if self.view is sent or not self.view.regions:
                    self._changed.wait(_PULSE_SECONDS)
                view = self.view
            if view is sent or not view.regions:
                yield None
                continue
            fresh = {
                key: html for key, html in view.regions.items() if sent.regions.get(key) != html
            }
            update = {"regions": fresh, "parts": view.parts, "pending": view.pending}
            yield {**update, **(view.settings if view.settings != sent.settings else {})}
            sent = view
