"""A diff of two 4,000-equation revisions, against one check: `python -m benchmarks.diff`."""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import generate

LIMIT = 2.5


def edited(folder, old, new, sections):
    """The generated report, with a text replaced in some of its sections."""
    for path in sorted((generate.write_report(folder) / "sections").iterdir())[sections]:
        path.write_text(path.read_text().replace(old, new))
    return folder


def seconds(arguments, status):
    """Processor time of the whole command, which other work on the machine disturbs least."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "stressdoc", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, check=False)
    assert done.returncode == status, done.stderr.decode()[-2000:]
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as scratch:
        old = generate.write_report(Path(scratch, "old"))
        one = edited(Path(scratch, "one"), "P = 36000", "P = 38000", slice(3, 4))
        every = edited(Path(scratch, "every"), "P = 36000", "P = 38000", slice(None))
        renamed = edited(Path(scratch, "renamed"), "f_", "g_", slice(3, 4))
        cases = {
            "check": (["check", old], 0),
            "diff, one load changed": (["diff", old, one], 1),
            "diff, every value changed": (["diff", old, every], 1),
            "diff, 99 values renamed": (["diff", old, renamed], 1),
        }
        rounds = [[seconds(*case) for case in cases.values()] for _ in range(runs)]
    times = [statistics.median(column) for column in zip(*rounds, strict=True)]
    for name, time in zip(cases, times, strict=True):
        print(f"{name:28}{time:6.2f} s{time / times[0]:6.2f} × check")
    print(f"The limit is {LIMIT} × check.")
    return int(max(times) > LIMIT * times[0])


if __name__ == "__main__":
    sys.exit(main())
