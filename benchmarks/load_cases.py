"""How checking and building grow with the number of load cases, and reading a large .f06."""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pikepdf

FORMULAS = 100
RUNS = 3
F06_MEGABYTES = 200


def run(*arguments: object) -> tuple[float, float]:
    """Seconds and peak megabytes of one command."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "stressdoc", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) != 0:
        raise SystemExit(f"failed: {' '.join(command)}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def write_cases(folder: Path, count: int) -> Path:
    draw = random.Random(1).uniform
    with (folder / f"loads-{count}.csv").open("w") as file:
        file.write("case,P [kN],V [kN],M [N*m]\n")
        # Names of one width, since a longer name alone can make a formula take a second line.
        for case in range(1, count + 1):
            file.write(f"LC-{case:06},{draw(1, 40):.3f},{draw(-9, 9):.3f},{draw(-80, 80):.2f}\n")
    lines = [f'loads = table("loads-{count}.csv")', "A = 400 mm^2", "Z = 2000 mm^3"]
    lines += ["f_0 = loads.P / A + abs(loads.M) / Z", "tau = loads.V / A"]
    lines += [f"f_{n} = sqrt(f_{n - 1}^2 + 0.03 * tau^2)" for n in range(1, FORMULAS - 1)]
    lines.append(f'MS = margin(450 MPa, f_{FORMULAS - 2}, mode="Rupture")')
    note = folder / f"cases_{count}.md"
    note.write_text("# Load cases\n\n```calc\n" + "\n".join(lines) + "\n```\n")
    return note


def write_f06(folder: Path) -> Path:
    forces = "   1.181360E+00" * 8
    with (folder / "big.f06").open("w") as file:
        subcase = 0
        while file.tell() < F06_MEGABYTES * 1e6:
            subcase += 1
            for first in range(1, 5000, 50):
                file.write(f"1    JOB{'PAGE 1':>120}\n\n0{f'SUBCASE {subcase}':>120}\n")
                file.write("     F O R C E S   I N   B A R   E L E M E N T S   ( C B A R )\n")
                file.writelines(f"{element:>13}{forces}\n" for element in range(first, first + 50))
        file.write("1          * * * END OF JOB * * *\n")
    call = 'nastran("big.f06", "CBAR", element={}, force="N", length="mm")'
    lines = [f"fe_{n} = {call.format(n * 200)}" for n in range(1, 21)]
    note = folder / "big.md"
    note.write_text("# Forces\n\n```calc\n" + "\n".join(lines) + "\n```\n")
    return note


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder, times, pages = Path(scratch), [], []
        for count in (10, 100_000):
            note = write_cases(folder, count)
            seconds, memory = min(run("check", note) for _ in range(RUNS))
            times.append(seconds)
            run("build", note, "-o", folder / "out.pdf", "--no-cache")
            with pikepdf.open(folder / "out.pdf") as pdf:
                pages.append(len(pdf.pages))
            figures = f"check {seconds:.2f} s, {memory:.0f} MB; {pages[-1]} pages"
            print(f"{FORMULAS} formulas, {count:,} cases: {figures}")
        print(f"ratio of the times: {times[1] / times[0]:.1f}")
        is_met = times[1] < 5 * times[0] and memory < 1000 and pages[1] <= pages[0]
        print(f"under 5 times, under 1 GB and no more pages: {'met' if is_met else 'MISSED'}")
        seconds, memory = run("check", write_f06(folder))
        print(f"20 elements from a {F06_MEGABYTES} MB .f06: check {seconds:.1f} s, {memory:.0f} MB")


if __name__ == "__main__":
    main()
