"""The flexibility of one fastener in shear, by Huth's formula."""

from collections.abc import Iterator

from stressdoc.solvers import Case, Drawing, Input, Result, Working, solver
from stressdoc.solvers.joints.shear import PLANES, shear_planes
from stressdoc.solvers.joints.sketches import fastener_section, sketch, stated
from stressdoc.solvers.sources import TAKI

_CONSTANTS = {"bolted": ("2 / 3", "3"), "riveted": ("2 / 5", "2.2"), "composite": ("2 / 3", "4.2")}


@solver(
    title="Fastener flexibility (Huth)",
    version=1,
    inputs=[
        Input("t_1", "mm", "Thickness of plate 1, the middle one in double shear"),
        Input("t_2", "mm", "Thickness of plate 2, one of the outer two in double shear"),
        Input("D", "mm", "Fastener diameter"),
        Input("E_1", "MPa", "Modulus of plate 1"),
        Input("E_2", "MPa", "Modulus of plate 2"),
        Input("E_f", "MPa", "Modulus of the fastener"),
        PLANES,
        Input("kind", "text", "Kind of joint", '"bolted"', choices=tuple(_CONSTANTS)),
    ],
    results=[Result("C", "Flexibility of one fastener"), Result("K", "Stiffness of one fastener")],
    assumptions=["An empirical fit for an elastic joint with no clearance."],
    limits=["Single shear, or double shear with equal outer plates."],
    sources=[TAKI],
    example="""
        H = huth(t_1=11.5 mm, t_2=3 mm, D=6.35 mm, E_1=73800 MPa, E_2=73800 MPa, E_f=200 GPa)
        K_row = 2 * H.K     # Two bolts in a row
    """,
)
def huth(w: Working) -> None:
    """Shear stiffness of one bolt or rivet with its plates, for a spring model."""
    planes, kind = shear_planes(w), w.text("kind")
    sketch(w, "t_1 t_2 D", lambda case: _draw(w, case, planes))
    if kind != "bolted":
        w.note("The constants for this kind are classical: Huth's paper was not consulted.")
    exponent, factor = _CONSTANTS[kind]
    w.let(
        f"""C = ((t_1 + t_2) / (2 * D))^({exponent}) * ({factor} / planes)
                * (1 / (t_1 * E_1) + 1 / (planes * t_2 * E_2)
                   + 1 / (2 * t_1 * E_f) + 1 / (2 * planes * t_2 * E_f))""",
        "Flexibility of one fastener",
    )
    w.let("K = 1 / C", "Stiffness of one fastener")


def _draw(w: Working, case: Case, planes: int) -> Iterator[Drawing]:
    first, second = ((case.number(name, "mm"), stated(case, name)) for name in ("t_1", "t_2"))
    sheets = [first, second] if planes == 1 else [second, first, (second[0], ())]
    yield fastener_section(w, case, sheets)
