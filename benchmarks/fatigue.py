"""Counting and summing damage for a million points, against the `rainflow` package's counting."""

import tempfile
import time
from pathlib import Path

import numpy as np
import rainflow

import stressdoc

POINTS = 1_000_000
RUNS = 5
READING = 'h = table("history.csv")\nS_peak = max(h.S)\n'
FATIGUE = """
R = rainflow(h.S)
D = miner("2024-T3", K_t=3.05, S_max=R.S_max, S_min=R.S_min, n=R.n, scatter=2)
"""


def fastest(jobs):
    """The least processor time of each job. They take turns, so that all meet the same load."""
    times = [[] for _ in jobs]
    for _ in range(RUNS):
        for job, own in zip(jobs, times, strict=True):
            start = time.process_time()
            job()
            own.append(time.process_time() - start)
    return map(min, times)


def main():
    history = np.random.default_rng(0).normal(70, 25, POINTS).round(3).tolist()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "history.csv").write_text("S [MPa]\n" + "\n".join(map(str, history)))
        reading, whole = folder / "reading.md", folder / "whole.md"
        reading.write_text(f"```calc\n{READING}```\n")
        whole.write_text(f"```calc\n{READING}{FATIGUE}```\n")
        (damage,) = stressdoc.check(whole).fatigue
        baseline, read, total = fastest(
            [
                lambda: rainflow.count_cycles(history),
                lambda: stressdoc.check(reading),
                lambda: stressdoc.check(whole),
            ]
        )
        (bare,) = fastest([lambda: list(rainflow.extract_cycles(history))])
    print(f"{POINTS} points, K_t between two curves, damage {damage.value:.4f}")
    print(f"rainflow {rainflow.__version__}, count_cycles:   {baseline:.2f} s")
    print(f"rainflow {rainflow.__version__}, extract_cycles: {bare:.2f} s")
    for title, seconds in (("counting and damage", total - read), ("with reading the CSV", total)):
        ratios = f"{seconds / baseline:.2f} × count_cycles, {seconds / bare:.2f} × extract_cycles"
        print(f"stressdoc, {title}: {seconds:.2f} s ({ratios})")


if __name__ == "__main__":
    main()
