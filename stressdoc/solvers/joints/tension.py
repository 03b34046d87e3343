"""One bolt in tension."""

from stressdoc.solvers import Arrow, Drawing, Input, Label, Result, Working, solver
from stressdoc.solvers.joints.sketches import upright_bolt
from stressdoc.solvers.joints.tables import SHIPPED, Lookup
from stressdoc.solvers.sources import TAKI


@solver(
    title="Bolt in tension",
    version=1,
    inputs=[
        Input("thread", "text", "Thread, from 4-40 to 1-1/2-12"),
        Input("F_tu", "MPa", "Ultimate tensile strength of the bolt"),
        Input("spec", "text", "Thread specification: MIL-S-8879 or MIL-S-7742", '"MIL-S-8879"'),
        Input("areas", "table", "Own table, with columns thread, spec and A", "none"),
    ],
    results=[
        Result("A", "Area at the minor diameter of the thread"),
        Result("P_allow", "Ultimate allowable load"),
    ],
    assumptions=["Static ultimate load. The head and the nut are as strong as the thread."],
    limits=["The thread is one in the table. " + SHIPPED],
    sources=[TAKI],
    example="""
        B = bolt_tension(thread="1/4-28", F_tu=160 ksi)
        MS = margin(B.P_allow, 18 kN, factor=1.15, mode="Bolt tension")
    """,
)
def bolt_tension(w: Working) -> None:
    """Ultimate tensile load of a bolt, on the area at its thread's minor diameter."""
    keys = {name: w.text(name) for name in ("thread", "spec")}
    table = Lookup(w, "areas", "bolt_thread_areas.csv", keys)
    shapes = (
        *upright_bolt(1, 1.5, 1.4, 0.8),
        Arrow((0, 0.8), (0, 1), w.say("`P`"), size=0.6),
        Arrow((0, -3.8), (0, -1), w.say("`P`"), size=0.6, reaction=True),
        Label((0.45, -2), (keys["thread"],), (1, 0)),
    )
    w.show(Drawing(w.say("The bolt in tension. Schematic."), shapes, free_body=True, height=70))
    table.put_constant("A", "mm^2", "Area at the minor diameter of the thread")
    table.show(["D", "A"])
    w.let("P_allow = F_tu * A", "Ultimate allowable load")
