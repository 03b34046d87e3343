"""`check` and `build`, for Python programs and for the command line."""

import os
from pathlib import Path

from stressdoc.report.compiler import compile_report
from stressdoc.results import Results


def check(path: str | os.PathLike[str], *, strict: bool = False) -> Results:
    """Evaluate a report folder or a note. Bad input gives diagnostics, not an exception."""
    return Results(compile_report(Path(path), strict=strict))
