"""Times large trusses and frames, and many load cases: `python -m benchmarks.members`."""

import tempfile
import time
from pathlib import Path

import stressdoc

TABLES = 'table("nodes.csv"), members=table("members.csv"), loads=table("loads.csv")'
CLIP = (
    'tension_clip(P=table("loads.csv").F_x, a=10 mm, b=12 mm, t=3 mm, F_ty=440 MPa, '
    'kind="single", fasteners=[15, 35] mm, E=71 GPa)'
)


def girder(bays, cases):
    """A Warren girder on a support every ten bays, with a load that moves from case to case."""
    nodes = [
        f"N{n},{500 * n},{800 * (n % 2)},{'xy' if n % 20 == 0 else ''}" for n in range(2 * bays + 1)
    ]
    pairs = [(n, n + step) for step in (1, 2) for n in range(2 * bays + 1 - step)]
    members = [f"M{a}-{b},N{a},N{b},71000,300,1e5" for a, b in pairs]
    loads = [f"C{case},N{case % (2 * bays)},{100 + case},-1000" for case in range(cases)]
    return {
        "nodes.csv": ["node,x [mm],y [mm],fixed", *nodes],
        "members.csv": ["member,node_a,node_b,E [MPa],A [mm^2],I [mm^4]", *members],
        "loads.csv": ["case,node,F_x [N],F_y [N]", *loads],
    }


def seconds(call, bays, cases):
    with tempfile.TemporaryDirectory() as folder:
        files = girder(bays, cases) | {"n.md": ["```calc", f"X = {call}", "```"]}
        for name, lines in files.items():
            Path(folder, name).write_text("\n".join(lines) + "\n")
        start = time.perf_counter()
        results = stressdoc.check(Path(folder, "n.md"))
        assert results.status == 0, results.diagnostics
        return time.perf_counter() - start


def main():
    seconds(f"truss({TABLES})", 10, 1)  # loads the libraries
    for title, call, sizes in (
        ("truss", f"truss({TABLES})", [(250, 1), (2500, 1), (250, 1000)]),
        ("frame", f"frame({TABLES})", [(250, 1), (2500, 1), (10, 1000)]),
        ("frame, second order", f"frame({TABLES}, second_order=true)", [(250, 1), (10, 100)]),
    ):
        for bays, cases in sizes:
            size = f"{4 * bays - 1} members, {cases} cases"
            print(f"{title}, {size}: {seconds(call, bays, cases):.2f} s")
    print(f"single-angle clip, 100 cases: {seconds(CLIP, 10, 100):.2f} s")


if __name__ == "__main__":
    main()
