"""Writes several files as one step: a run that fails or is interrupted leaves none of them."""

import os
import secrets
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from stressdoc.diagnostics import InputError


def write_together(files: Mapping[Path, bytes]) -> None:
    """Write or replace every file, or else leave all as they were."""
    with _all_or_nothing() as undo:
        staged = {}
        for path, content in files.items():
            staged[path] = path.with_name(f".stressdoc-{secrets.token_hex(6)}.part")
            _create(staged[path], content, 0o666, undo)
        for path, partial in staged.items():
            if path.exists():
                undo.callback(path.write_bytes, path.read_bytes())
            else:
                undo.callback(path.unlink, missing_ok=True)
            partial.replace(path)


def create_together(files: Mapping[Path, tuple[bytes, int]]) -> None:
    """Create every file with its content and permissions, or none. Nothing is overwritten."""
    with _all_or_nothing() as undo:
        for path, (content, mode) in files.items():
            _create(path, content, mode, undo)


@contextmanager
def _all_or_nothing() -> Iterator[ExitStack]:
    """Its callbacks run only if the block does not finish. SIGTERM then acts as Ctrl-C does."""
    try:
        with ExitStack() as always, ExitStack() as undo:
            if threading.current_thread() is threading.main_thread():
                before = signal.signal(signal.SIGTERM, signal.default_int_handler)
                always.callback(signal.signal, signal.SIGTERM, before)
            yield undo
            undo.pop_all()
    except OSError as error:
        raise _cannot_write(error) from None


def _create(path: Path, content: bytes, mode: int, undo: ExitStack) -> None:
    for folder in reversed([parent for parent in path.parents if not parent.exists()]):
        folder.mkdir(exist_ok=True)
        undo.callback(_remove_if_empty, folder)
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        undo.callback(path.unlink, missing_ok=True)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _cannot_write(error: OSError) -> InputError:
    name = error.filename2 or error.filename
    message = f"cannot write {f'`{name}`' if name else 'a file'}: {error.strerror}"
    return InputError("cannot-write", message, "check the folder's permissions and free space")
