"""The flaw that a damage tolerance analysis starts from."""

from stressdoc.solvers import Input, Result, Working, solver
from stressdoc.solvers.sources import SAKAMOTO


@solver(
    title="Assumed initial flaw (US Air Force)",
    version=1,
    inputs=[
        Input("t", "mm", "Thickness"),
        Input("at", "text", "Where the flaw is", '"hole"', choices=("hole", "notch", "surface")),
    ],
    results=[
        Result("size", "Length of a through crack, or radius of a part-through flaw"),
        Result("shape", "Shape of the flaw: through, corner or surface"),
        Result("a_0", "Initial crack length, for the growth analysis"),
    ],
    assumptions=["A part-through flaw is grown as a through crack, which is conservative."],
    sources=[SAKAMOTO],
    example="""
        F = initial_flaw(t=2 mm, at="hole")
        K = stress_intensity(S=100 MPa, a=F.a_0, geometry="hole", r=3 mm)
    """,
)
def initial_flaw(w: Working) -> None:
    """The manufacturing flaw to assume, and the `a_0` that `crack_growth` takes for it."""
    size = "Length of a through crack, or radius of a part-through flaw"
    if w.text("at") == "surface":
        w.let('shape = "through" if t <= 0.125 in else "surface"', "Shape of the flaw")
        w.let("size = 0.25 in if t <= 0.125 in else 0.125 in", size)
        note = "Initial crack length: half of the flaw's length on the surface"
        w.let("a_0 = size / 2 if t <= 0.125 in else size", note)
    else:
        w.let('shape = "through" if t <= 0.05 in else "corner"', "Shape of the flaw")
        w.put("size", 0.05, "in", size, depends=["at"])
        w.let("a_0 = size", "Initial crack length, from the edge of the hole or notch")
