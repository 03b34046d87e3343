"""Waits for the report's files to be saved."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from watchfiles import Change, watch

from stressdoc.diagnostics import InputError
from stressdoc.source.settings import FILE

_QUIET_MILLISECONDS = 20
"""An editor saves in several steps. They count as one when this long passes without another."""


def saves(path: Path, files: Callable[[], Iterable[Path]]) -> Iterator[None]:
    """Yields once the watch is in place, so that no save is missed, and then after each save."""
    root = (path if path.is_dir() else path.parent).resolve()
    is_note = not path.is_dir() and path.name != FILE

    def folders() -> set[Path]:
        """A note may lie in a home folder, which is too much to watch whole."""
        found = {root}
        if is_note:
            with suppress(OSError):
                found |= {inner for inner in root.iterdir() if inner.is_dir()}
            found |= {file.parent for file in files() if file.parent.is_dir()}
        return found

    def matters(_: Change, name: str) -> bool:
        file = Path(name)
        inner = file.relative_to(root) if file.is_relative_to(root) else Path()
        is_aside = any(part.startswith((".", "~")) for part in inner.parts) or file.suffix == ".pdf"
        return not is_aside or file in files()

    while True:
        watched = folders()
        batches = watch(
            *watched,
            watch_filter=matters,
            debounce=300,
            step=_QUIET_MILLISECONDS,
            rust_timeout=100,
            yield_on_timeout=True,
            recursive=not is_note,
            ignore_permission_denied=True,
        )
        try:
            for count, changes in enumerate(batches):
                if changes or not count:
                    yield
                    if folders() != watched:
                        break
        except (OSError, RuntimeError) as error:
            hint = "set WATCHFILES_FORCE_POLLING=1 and start again"
            raise InputError("cannot-watch", f"cannot watch `{root}`: {error}", hint) from None
