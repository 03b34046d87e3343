"""Whole-process times for a large report, against Typst alone: `python -m benchmarks.speed`."""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from importlib.util import find_spec
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks import generate

TYPST = "import sys, typst; typst.compile(sys.argv[1], sys.argv[2], ignore_system_fonts=True)"
HAS_LOAD = "load => document.getElementById('value-s3.f_0').textContent.includes(load)"
STRESSDOC = [sys.executable, "-m", "stressdoc"]


def resident(pid):
    """The memory of a process and its descendants, in bytes. Linux only."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = " ".join(p.read_text() for p in Path(f"/proc/{pid}/task").glob("*/children"))
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") + sum(map(resident, children.split()))


def run(command, cache):
    """Seconds, and the most memory that all its processes held at once."""
    start, peak = time.perf_counter(), 0
    environment = {**os.environ, "STRESSDOC_CACHE": str(cache)}
    process = subprocess.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    )
    errors = []
    reader = threading.Thread(target=lambda: errors.append(process.communicate()[1]))
    reader.start()
    while reader.is_alive():
        peak = max(peak, resident(process.pid))
        reader.join(0.05)
    assert process.returncode == 0, errors[0].decode()[-2000:]
    return time.perf_counter() - start, peak


def change_load(report, count):
    path = report / "sections/103-s3.md"
    lines = path.read_text().split("\n")
    at = next(at for at, line in enumerate(lines) if line.startswith("P = "))
    lines[at] = f"P = {36001 + count} N  # Input [@source]"
    path.write_text("\n".join(lines))


def handcalcs_script():
    functions = []
    for structure in range(4):
        body = "".join(f"    f_{at} = {generate.formula(structure, at)}\n" for at in range(100))
        functions.append(f"@handcalc()\ndef s{structure}(P, D, t, e):\n{body.replace('^', '**')}")
        functions.append(f"s{structure}(**{generate.INPUTS})")
    return "\n".join(
        ["from math import pi, sqrt", "from handcalcs.decorator import handcalc", *functions]
    )


def preview_seconds(report, runs):
    """From saving a file until Chromium has drawn a formula with the new load."""
    command = [*STRESSDOC, "serve", report, "--no-open"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            with sync_playwright() as driver:
                page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
                page.goto(server.stdout.readline().split()[-1])
                page.wait_for_selector("#sign-off td", timeout=120_000)
                page.locator('[id="value-s3.f_0"]').scroll_into_view_if_needed()
                for count in range(100, 100 + runs):
                    time.sleep(2)
                    start = time.perf_counter()
                    change_load(report, count)
                    page.wait_for_function(HAS_LOAD, arg=str(36001 + count))
                    page.evaluate("new Promise(done => requestAnimationFrame(done))")
                    yield time.perf_counter() - start
        finally:
            server.terminate()


def measure(folder, structures, runs):
    """Typst runs before each job, because the speed of a shared machine drifts."""
    report = generate.write_report(folder / f"report-{structures}", structures)
    typst = [sys.executable, "-c", TYPST, folder / "baseline.typ", folder / "baseline.pdf"]
    jobs = {"check": "check", "cold build": "build", "build after one change": "build"}
    results, baselines = {name: [] for name in jobs}, []
    for count in range(runs):
        cache = folder / f"cache-{structures}-{count}"
        for name, command in jobs.items():
            if name == "build after one change":
                change_load(report, count)
            baselines.append(run(typst, cache))
            seconds, memory = run([*STRESSDOC, command, report], cache)
            results[name].append((seconds, memory, seconds / baselines[-1][0]))
    show("Typst alone, 4000 equations", baselines)
    for name, found in results.items():
        show(f"{name}, {structures * 100} equations", found)
    return report


def show(name, results):
    """Each result is seconds, then bytes and the ratio to the baseline where they are known."""
    seconds, *others = zip(*results, strict=True)
    line = f"{name:45}{statistics.median(seconds):7.2f} s"
    if others:
        line += f"{max(others[0]) / 1e6:7.0f} MB"
    for ratios in others[1:]:
        line += f"{statistics.median(ratios):7.2f} x baseline"
        line += f" ({min(ratios):.2f} to {max(ratios):.2f})"
    print(line, flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--large", action="store_true", help="also time 400 structures, once")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, runs = Path(name), range(options.runs)
        (folder / "baseline.typ").write_text(generate.typst_source())
        show("--help", [run([*STRESSDOC, "--help"], folder) for _ in runs])
        report = measure(folder, 40, options.runs)
        show("preview after one change", [(s,) for s in preview_seconds(report, options.runs)])
        if options.large:
            measure(folder, 400, 1)
        measure(folder, 4, 1)
        if find_spec("handcalcs"):
            (folder / "hand.py").write_text(handcalcs_script())
            by_hand = run([sys.executable, folder / "hand.py"], folder)
            show("handcalcs to LaTeX source, 400 equations", [by_hand])


if __name__ == "__main__":
    main()
