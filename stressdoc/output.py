"""Writes output files so that a failure never damages what was there."""

import os
import secrets
from pathlib import Path

from stressdoc.diagnostics import InputError


def replace_file(path: Path, content: bytes) -> None:
    """Write beside `path`, then swap it in with one step."""
    partial = path.with_name(f".stressdoc-{secrets.token_hex(6)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        hint = "close any program that has it open, or choose another place"
        raise InputError("cannot-write", f"cannot write `{path}`: {error.strerror}", hint) from None
