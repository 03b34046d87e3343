"""Tells the later stages whether they run under our own command or inside someone's program."""

import gc
from collections.abc import Callable
from contextvars import ContextVar
from typing import NamedTuple


def collect_garbage_rarely() -> None:
    """A report is millions of small objects that all stay alive, so collecting only costs time."""
    gc.set_threshold(200_000, 5, 50)


class Command(NamedTuple):
    on_progress: Callable[[int, int], None]
    """Takes the parts laid out and the parts in all."""


current: ContextVar[Command | None] = ContextVar("command", default=None)
"""Only the command starts worker processes. Each imports the main program again, which would
run a caller's unguarded script once more."""
