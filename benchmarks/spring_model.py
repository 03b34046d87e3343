"""Time to check a spring model of 10,000 nodes: `python -m benchmarks.spring_model [NODES]`."""

import sys
import tempfile
import time
from pathlib import Path

import stressdoc

NOTE = """```calc
rods = table("rods.csv")
springs = table("springs.csv")
model = spring_model(rods=rods, springs=springs, E=72 GPa, fixed=[1], pulled=[{nodes}], P={P})
total = sum(model.spring_loads)
```
"""


def write_lap_joint(folder, nodes, P):
    """Two strips, with a fastener between each pair of their nodes."""
    half = nodes // 2
    rods = [f"R{a},{a},{a + 1},25,{160 + a % 7}" for a in range(1, nodes) if a != half]
    springs = [f"S{a},{a},{a + half},{45000 + a % 11}" for a in range(1, half + 1)]
    (folder / "rods.csv").write_text("\n".join(["rod,node_a,node_b,L [mm],A [mm^2]", *rods]))
    (folder / "springs.csv").write_text("\n".join(["spring,node_a,node_b,K [N/mm]", *springs]))
    (folder / "joint.md").write_text(NOTE.format(nodes=nodes, P=P))
    return folder / "joint.md"


def seconds_to_check(nodes, P):
    with tempfile.TemporaryDirectory() as folder:
        note = write_lap_joint(Path(folder), nodes, P)
        start = time.perf_counter()
        results = stressdoc.check(note)
        seconds = time.perf_counter() - start
    assert results.status == 0, results.diagnostics
    return seconds, results.values["joint.total"].value


def main(nodes):
    seconds_to_check(10, "1 kN")  # loads the libraries
    seconds, total = seconds_to_check(nodes, "100 kN")
    print(f"{nodes} nodes, read from CSV and solved: {seconds:.2f} s")
    print(f"  the fastener loads sum to {total:.3f} N of 100000")
    seconds, _ = seconds_to_check(nodes, f"{list(range(1, 101))} kN")
    print(f"{nodes} nodes, 100 load cases: {seconds:.2f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]) // 2 * 2 if sys.argv[1:] else 10_000)
