"""Counting and summing damage for a million points, against the `rainflow` package's counting."""

import tempfile
import time
from pathlib import Path
from unittest.mock import patch

import numpy as np
import rainflow

import stressdoc
from stressdoc.solvers import Solver

POINTS = 1_000_000
RUNS = 5
NOTE = """```calc
h = table("history.csv")
R = rainflow(h.S)
D = miner("2024-T3", K_t=3.05, S_max=R.S_max, S_min=R.S_min, n=R.n, scatter=2)
```
"""


def seconds(job):
    start = time.process_time()
    job()
    return time.process_time() - start


def check_seconds(note):
    """The time inside the two solvers, and the time of the whole check."""
    solve, inside = Solver.__call__, []

    def timed(solver, call):
        start = time.process_time()
        outcome = solve(solver, call)
        inside.append(time.process_time() - start)
        return outcome

    with patch.object(Solver, "__call__", timed):
        whole = seconds(lambda: stressdoc.check(note))
    return sum(inside), whole


def main():
    history = np.random.default_rng(0).normal(70, 25, POINTS).round(3).tolist()
    with tempfile.TemporaryDirectory() as folder:
        note = Path(folder) / "note.md"
        note.write_text(NOTE)
        note.with_name("history.csv").write_text("S [MPa]\n" + "\n".join(map(str, history)))
        (damage,) = stressdoc.check(note).fatigue
        # Taking turns gives both sides the same load on the machine.
        runs = [
            (seconds(lambda: rainflow.count_cycles(history)), *check_seconds(note))
            for _ in range(RUNS)
        ]
    package, solvers, whole = np.min(runs, axis=0)
    print(f"{POINTS} points, K_t between two curves, damage {damage.value:.4f}")
    print(f"Processor time, best of {RUNS}:")
    print(f"  rainflow {rainflow.__version__} count_cycles     {package:.2f} s")
    print(f"  stressdoc counting and damage   {solvers:.2f} s, {solvers / package:.2f} times")
    print(f"  whole check, with the CSV file  {whole:.2f} s, {whole / package:.2f} times")


if __name__ == "__main__":
    main()
