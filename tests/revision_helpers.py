"""Runs the revision commands within the test's process, and alters PDFs as an editor would."""

import hashlib
import json

import pikepdf
from typer.testing import CliRunner

import stressdoc
from stressdoc.cli.main import app
from tests.helpers import ROOT, TOML, calc, write

BRACKET_A, BRACKET_B = ROOT / "reports/bracket/rev-a", ROOT / "reports/bracket/rev-b"
BEARING = """
P = 36 kN      # Load
D = 15.9 mm    # Hole
t = 9.5 mm     # Thickness
F = 772 MPa    # Strength
f = P / (D * t) -> MPa
MS = margin(F, f, factor=1.15, mode="Bearing")
"""


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def run_json(*arguments):
    done = run(*arguments, "--json")
    found = json.loads(done.stdout)
    assert found.get("status", 0) == done.exit_code
    return found


def refusal(*arguments):
    """The code and the message with which a command refuses its input."""
    found = run_json(*arguments)
    assert found["status"] == 2
    problem = next(entry for entry in found["diagnostics"] if entry["severity"] == "error")
    assert problem["hint"]
    return problem["code"], problem["message"]


def report_of(folder, files=None, **sections):
    """A report with these sections in this order. One with no heading is a calc block."""
    texts = {
        f"sections/{50 + at}-{name}.md": text
        if text.startswith("# ")
        else f"# {name}\n\n{calc(text)}"
        for at, (name, text) in enumerate(sections.items())
    }
    return write(folder, {"report.toml": TOML, **texts, **(files or {})})


def built(source, target, **options):
    results = stressdoc.build(source, target, **options)
    assert results.status != 2, results.diagnostics
    return target


def altered(pdf, target, change):
    with pikepdf.open(pdf) as opened:
        change(opened)
        opened.save(target)
    return target


def attachment(pdf, name):
    return pikepdf.NameTree(pdf.Root.Names.EmbeddedFiles)[name].EF.F


def edit_json(pdf, name, change):
    data = json.loads(attachment(pdf, name).read_bytes())
    change(data)
    content = json.dumps(data).encode()
    attachment(pdf, name).write(content) if name == "stressdoc.json" else rehash(pdf, name, content)


def rehash(pdf, name, content):
    """Put other content in an attachment, and make the manifest agree with it."""

    def relist(manifest):
        entry = next(entry for entry in manifest["attachments"] if entry["name"] == name)
        entry.update(size=len(content), sha256=hashlib.sha256(content).hexdigest())

    attachment(pdf, name).write(content)
    edit_json(pdf, "stressdoc.json", relist)
