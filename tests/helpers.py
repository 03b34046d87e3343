"""Ways to drive stressdoc as an analyst does: through files, the language and the command line."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from textwrap import dedent

import tinyhtml5

import stressdoc

ROOT = Path(__file__).parent.parent
TOML = 'number = "SR-1"\ntitle = "Test report"\nrevision = "A"\n'
SKETCH = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="80" height="40">'
    '<rect width="70" height="30"/></svg>'
)


def write(folder, files):
    """Write text or bytes under `folder`, by relative path."""
    for name, content in files.items():
        path = Path(folder) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(folder)


def calc(code):
    return f"```calc\n{dedent(code).strip()}\n```\n"


def note(folder, text, files=None, settings=""):
    """The path of a note with the section id `n`."""
    front = f"+++\n{settings}\n+++\n" if settings else ""
    return write(folder, {"n.md": front + text, **(files or {})}) / "n.md"


def check(code, files=None, settings=""):
    """The results of one calc block, in the section `n`."""
    with tempfile.TemporaryDirectory() as folder:
        return stressdoc.check(note(folder, calc(code), files, settings))


def values(code, files=None, settings=""):
    """Each value by its name, from a calc block that must have no errors."""
    results = check(code, files, settings)
    assert results.status != 2, [f"{d} ({d.hint})" for d in results.diagnostics]
    return {name.removeprefix("n."): value.value for name, value in results.values.items()}


def error(code, files=None, settings=""):
    """The one error of a calc block."""
    errors = [d for d in check(code, files, settings).diagnostics if d.severity == "error"]
    assert len(errors) == 1, errors
    assert errors[0].hint
    assert errors[0].code != "solver-failed", errors[0]
    return errors[0]


def warning_codes(code, files=None, settings=""):
    results = check(code, files, settings)
    assert results.status != 2, results.diagnostics
    return [d.code for d in results.diagnostics]


def cli(*arguments, cwd=None, env=None, stdin=""):
    """Run the command in a process of its own."""
    done = subprocess.run(
        [sys.executable, "-m", "stressdoc", *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, "STRESSDOC_DEBUG": "1", **(env or {})},
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def pdf_text(path):
    """A PDF's text by poppler, with runs of white space made single spaces."""
    done = subprocess.run(["pdftotext", "-layout", str(path), "-"], capture_output=True, check=True)
    return " ".join(done.stdout.decode().split())


def built_text(path):
    """Build a report or note beside itself, and give the text of its pages."""
    output = (path if path.is_dir() else path.parent) / "out.pdf"
    results = stressdoc.build(path, output)
    assert results.status != 2, [f"{d} ({d.hint})" for d in results.diagnostics]
    return pdf_text(output)


def built_html(path):
    """Build a report or note as a web page beside itself, and give the parsed page."""
    output = (path if path.is_dir() else path.parent) / "out.html"
    results = stressdoc.build(path, output)
    assert results.status != 2, [f"{d} ({d.hint})" for d in results.diagnostics]
    return tinyhtml5.parse(output.read_text(encoding="utf-8"), namespace_html_elements=False)


def words(element):
    """The text of an HTML element, with runs of white space made single spaces."""
    return " ".join("".join(element.itertext()).split())


def report(folder, sections, settings="", files=None):
    """A report folder. `sections` gives the text of each file in sections/ by its stem."""
    texts = {f"sections/{stem}.md": text for stem, text in sections.items()}
    return write(folder, {"report.toml": TOML + settings, **texts, **(files or {})})


def problems(results, severity="error"):
    return [d for d in results.diagnostics if d.severity == severity]
