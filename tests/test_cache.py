import os
import shutil
import subprocess
import sys
import time
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stressdoc
from benchmarks import generate
from stressdoc.calc.program import calculating
from stressdoc.printing import prepare
from stressdoc.render.pdf import cache, workshop
from stressdoc.report.compiler import compile_report
from tests.helpers import SKETCH, TOML, calc, cli, pdf_text, write

REPORT = {
    "report.toml": TOML + '[references.a]\ntitle = "First"\n[references.b]\ntitle = "Second"\n',
    "loads.csv": "case,P [kN],Q [kN]\nup,10,1\ndown,12,2\n",
    "sketch.svg": SKETCH,
    "sections/50-lug.md": "# Lug\n\nSee {{ data.t }}, [#strap.f] and [@b].\n\n![It](sketch.svg)\n\n"
    + calc("""
        L = lug(W=38 mm, D=16 mm, t=data.t, F_tu=data.F)
        MS = margin(L.P_allow, data.loads.P)
        """),
    "sections/51-strap.md": "# Strap\n\n"
    + calc("""
        w = 20 mm  # Width
        f = max(data.loads.P) / data.area(w)
        g = data.k * 2
        """),
    "sections/52-alone.md": "# Alone\n\nWords.\n\n" + calc("x = 2 mm\ny = x^2"),
    "sections/90-data.md": "# Appendix: Data\n\n"
    + calc("""
        t = 5 mm
        F = 500 MPa
        k = 1 / 3
        loads = table("loads.csv")
        area(b) = b * t
        """),
}
EDITS = [
    ("report.toml", "[references.a]", "[references.z]\ntitle = 'New'\n[references.a]"),
    ("report.toml", "number =", "digits = 6\nnumber ="),
    ("report.toml", "number =", "units = 'US'\nnumber ="),
    ("loads.csv", "down,12", "down,9"),
    ("loads.csv", "up,", "gust,"),
    ("loads.csv", ",1\n", ",3\n"),
    ("sketch.svg", '"70"', '"60"'),
    ("sections/50-lug.md", "loads.P", "loads.Q"),
    ("sections/50-lug.md", "# Lug", "# Appendix: Lug"),
    ("sections/51-strap.md", "w = ", "v = 1\nw = "),
    ("sections/51-strap.md", "Width", "Breadth"),
    ("sections/52-alone.md", "Words", "Other words"),
    ("sections/52-alone.md", "x = 2 mm", "z = max(data.loads.Q)\nx = 2 mm"),
    ("sections/90-data.md", "5 mm", "5.00 mm"),
    ("sections/90-data.md", "5 mm", "0.5 cm"),
    ("sections/90-data.md", "500 MPa", "400 MPa"),
    ("sections/90-data.md", "1 / 3", "1 / 3 -> digits=7"),
    ("sections/90-data.md", "b * t", "2 * b * t"),
    ("sections/90-data.md", "t = ", "first = 1\nt = "),
]


def edited(edits):
    files = dict(REPORT)
    for name, old, new in edits:
        files[name] = files[name].replace(old, new, 1)
    return files


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("STRESSDOC_CACHE", str(tmp_path / "cache"))
    return write(tmp_path / "r", REPORT)


@pytest.fixture
def laid_out(monkeypatch):
    jobs, lay_out = [], workshop.lay_out
    monkeypatch.setattr(workshop, "lay_out", lambda job: jobs.append(job) or lay_out(job))
    return jobs


def built(folder, **options):
    results = stressdoc.build(folder, folder.parent / "out.pdf", **options)
    assert results.status != 2, results.diagnostics
    return results.output.read_bytes()


def test_parts_with_equal_digests_are_equal(tmp_path):
    seen = {}

    def compare(edits):
        report = compile_report(write(tmp_path, edited(edits)))
        assert report.status != 2, report.diagnostics
        composer = prepare(report).composer()
        for plan in composer.plans():
            if digest := composer.digest(plan):
                with calculating():
                    part = composer.part(plan, {})
                assert seen.setdefault(digest, part) == part

    for edits in [[], *([edit] for edit in EDITS)]:
        compare(edits)
    assert len(seen) < 3 * len(EDITS)  # many of the four parts were known again
    several = st.lists(st.sampled_from(EDITS), min_size=2, max_size=4, unique=True)
    settings(max_examples=25)(given(several)(compare))()


def test_only_what_changed_is_laid_out_and_the_bytes_are_those_of_no_cache(folder, laid_out):
    first = built(folder)
    laid_out.clear()
    assert (built(folder), laid_out) == (first, [])
    write(folder, edited([("sections/52-alone.md", "2 mm", "3 mm")]))
    second = built(folder)
    assert ["Alone" in job.html for job in laid_out] == [True]
    assert first != second == built(folder, cache=False)


def test_a_damaged_or_unwritable_cache_changes_nothing(folder):
    wanted = built(folder)
    entries = sorted(cache.folder().iterdir())
    contents = [entry.read_bytes() for entry in entries]
    for at, (entry, content) in enumerate(zip(entries, contents, strict=True)):
        flipped = content[:-9] + bytes([content[-9] ^ 1]) + content[-8:]
        entry.write_bytes([b"", content[: len(content) // 2], flipped, contents[at - 1]][at % 4])
    assert built(folder) == wanted
    shutil.rmtree(cache.folder())
    cache.folder().write_text("a file where the folder should be")
    assert built(folder) == wanted


def test_the_cache_drops_what_was_used_longest_ago(folder, monkeypatch):
    old = write(cache.folder(), {"old.layout": b"x" * 900_000, "notes.txt": "not ours"})
    os.utime(old / "old.layout", (0, 0))
    monkeypatch.setattr(cache, "MOST_BYTES", 1_000_000)
    built(folder)
    assert not (old / "old.layout").exists()
    assert (old / "notes.txt").exists()
    assert 0 < sum(entry.stat().st_size for entry in old.glob("*.layout")) <= 1_000_000


def test_a_kill_and_two_parallel_builds_at_once_lose_nothing(folder, tmp_path):
    report = generate.write_report(tmp_path / "large", structures=4, equations=100)
    # Long enough to start a worker early, and to push the margin summary off the first page.
    write(report, {"sections/10-purpose.md": "# Purpose\n\n" + "Words.\n\n" * 60 + "\n" * 50_000})
    outputs = [tmp_path / name for name in ("a.pdf", "b.pdf")]
    outputs[0].write_bytes(b"the earlier report")

    def start(output):
        command = [sys.executable, "-m", "stressdoc", "build", report, "-o", output]
        return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    with start(outputs[0]) as killed:
        while killed.poll() is None and not any(cache.folder().glob("*.layout")):
            time.sleep(0.01)
        killed.kill()
    assert outputs[0].read_bytes() == b"the earlier report"
    assert [build.wait() for build in list(map(start, outputs))] == [0, 0]
    assert [output.read_bytes() for output in outputs] == [built(report, cache=False)] * 2


def test_no_cache_leaves_the_cache_alone(folder):
    assert cli("build", folder, "--no-cache").returncode == 0
    assert "Strap" in pdf_text(folder / "r.pdf")
    assert not cache.folder().exists()


def test_help_loads_no_heavy_library():
    loaded = cli("--help", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "typer" in loaded
    assert not [name for name in ("numpy", "pint", "weasyprint", "jinja2") if name in loaded]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_sees_progress(folder):
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "stressdoc", "build", folder]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs) as build:
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # how Linux ends a terminal's output
            while more := os.read(ours, 65536):
                shown += more
    os.close(ours)
    assert build.returncode == 0
    assert b"Laying out pages: 1 of 7 parts" in shown
