"""The life of a crack, from its first length to its critical one."""

from collections.abc import Iterator

import numpy as np

from stressdoc.calc.arithmetic import in_base
from stressdoc.calc.numbers import DUST
from stressdoc.calc.tree import Remark
from stressdoc.calc.values import Grid, align, need_number
from stressdoc.solvers import Input, Result, Working, solver
from stressdoc.solvers.fatigue import crack_geometry
from stressdoc.solvers.fatigue.crack import Crack, fracture_length
from stressdoc.solvers.fatigue.crack_exhibits import growth_exhibits
from stressdoc.solvers.fatigue.crack_geometry import Geometry, known_range, write_beta
from stressdoc.solvers.fatigue.fracture import TOUGHNESS, YIELD_STRENGTH, net_section_strength
from stressdoc.solvers.fatigue.growth_law import INTENSITY, read_laws
from stressdoc.solvers.fatigue.sheet import (
    REQUIRED_LIFE,
    SUMMARY_INPUTS,
    as_result,
    case_count,
    in_case,
    in_each_case,
    list_life,
)
from stressdoc.solvers.fatigue.spectrum import Spectrum, checked, read_spectrum
from stressdoc.solvers.sources import SAKAMOTO

_FEWEST_BLOCKS = 10
_LARGEST_CRITICAL = 1e9  # K_c over the stress, in √mm
_MOST_UNNAMED_CASES = 1000
_ENDINGS = {
    "fracture": "Growth ends in fracture, where `K` reaches `K_c`.",
    "net section": "Growth ends where the net section fails, before `K` reaches `K_c`.",
    "a_max": "Growth is stopped at `a_max`, before the plate fails.",
    "edge": "Growth ends at the edge of the plate, before `K` reaches `K_c`.",
}


@solver(
    title="Crack growth",
    version=1,
    inputs=[
        Input("a_0", "mm", "Initial crack length; half of it for a crack with two tips"),
        Input("S_max", "MPa", "Maximum gross stress", rule="any", is_list=True),
        Input("S_min", "MPa", "Minimum gross stress", rule="any", is_list=True),
        Input("n", "", "Cycles of each row in one block", "none", "nonnegative", is_list=True),
        TOUGHNESS,
        Input("curve", "table", "Growth curve: `Delta_K`, and the growth per cycle", "none"),
        Input("rate", "mm", "Paris's law: growth per cycle where `Delta_K` is `at`", "none"),
        Input("at", "MPa*m^0.5", "Paris's law: reference `Delta_K`", "none"),
        Input("m", "", "Paris's law: exponent", "none"),
        *crack_geometry.GEOMETRY_INPUTS,
        Input("S_required", "MPa", "Gross stress that the cracked plate must carry", "none"),
        YIELD_STRENGTH,
        Input("F_tu", "MPa", "Ultimate tensile strength, which caps the strength", "none"),
        Input("a_max", "mm", "Crack length at which to stop, if nothing fails first", "none"),
        Input("after", "", "Life at which to give the crack length", "none", "nonnegative"),
        Input("a_detect", "mm", "Crack length that an inspection finds", "none"),
        Input("scatter", "", "Scatter factor on the inspection interval", "none"),
        REQUIRED_LIFE,
        *SUMMARY_INPUTS,
    ],
    results=[
        Result("a_cr", "Crack length at which growth ends"),
        Result("N", "Life from `a_0` to `a_cr`: cycles, or with `n`, blocks"),
        Result("a", "Crack length at the life given as `after`"),
        Result("interval", "Inspection interval, in the same measure as `N`"),
    ],
    assumptions=[
        *crack_geometry.GEOMETRY_ASSUMPTIONS,
        "`Delta_K` is from the whole range `S_max` − `S_min`, so the growth data must be for the "
        "same stress ratio. A cycle wholly in compression leaves the crack closed.",
        "There is no threshold, and no retardation after a high load.",
    ],
    limits=crack_geometry.GEOMETRY_LIMITS,
    sources=[SAKAMOTO],
    example="""
        growth = table(Delta_K=[6, 13, 34, 52] ksi*in^0.5, rate=[4e-6, 2e-5, 1e-3, 6e-2] in)
        G = crack_growth(a_0=0.125 in, S_max=20 ksi, S_min=0 ksi, K_c=72 ksi*in^0.5,
                         curve=growth, a_detect=0.25 in, scatter=2)
    """,
)
def crack_growth(w: Working) -> None:
    """The critical crack, the life to reach it and an inspection interval. With `n`, the rows of
    `S_max` and `S_min` are one block that repeats; without it they are separate load cases. The
    crack is critical under the greater of the highest `S_max` and `S_required`. One that is
    critical from the start has a life of 0, and fails the run."""
    spectrum = read_spectrum(w) if w.given("n") else _one_cycle(w)
    plates, laws = crack_geometry.read_geometries(w, "a_0"), read_laws(w)
    _critical_stress(w, spectrum)
    ends = list(_ends(w, plates))
    grows = (spectrum.S_max > 0) & (spectrum.S_max > spectrum.S_min) & (spectrum.n > 0)
    cracks = []
    for at, a_0 in enumerate(in_each_case(w, "a_0", "mm")):
        rows = grows[:, at]
        ranges, n = spectrum.S_max[rows, at] - spectrum.S_min[rows, at], spectrum.n[rows, at]
        order = np.argsort(ranges)
        cracks.append(Crack(plates[at], laws[at], ranges[order], n[order], a_0, ends[at][0]))

    lengths = as_result(w, [crack.a_cr for crack in cracks])
    w.put("a_cr", lengths, "mm", "Crack length at which growth ends, found numerically")
    w.per_case(lambda case: [Remark(w.say(_ENDINGS[ends[case.position][1]]))])
    if w.holds("a_0 >= a_cr"):
        w.require("subcritical = a_0 < a_cr", "The initial crack is shorter than the critical one")
    else:
        beta = write_beta(w, plates, "a_cr", "_cr")
        w.let(f"K_cr = {beta} * S_cr * sqrt(pi * a_cr)", "Stress intensity at that length")
    w.per_case(lambda case: growth_exhibits(w, case, cracks[case.position]))
    _life(w, cracks)
    if w.given("after"):
        _length_after(w, cracks)
    if w.given("a_detect") or w.given("scatter"):
        _interval(w, cracks)


def _one_cycle(w: Working) -> Spectrum:
    """Without `n`, stresses that vary are load cases."""
    names = ("S_max", "S_min")
    hint = "for a spectrum, add n=…; for load cases, take them from a table with labels"
    for name in names:
        if isinstance(w.value(name), Grid):
            w.refuse(f"`{name}` is a spectrum, which needs `n`", hint, about=name)
        stress = need_number(w.value(name), name)
        if stress.is_vector and not stress.labels:
            if not 0 < len(stress.data) <= _MOST_UNNAMED_CASES:
                w.refuse(f"`{name}` has {len(stress.data)} rows but no `n`", hint, about=name)
            sentence = "Without `n`, each row is a load case of its own and not part of a block"
            w.warn("rows-as-cases", sentence, hint)
        w.run_over(stress, about=name)
    stresses = [in_base(need_number(w.value(name), name)) for name in names]
    in_case_order, _ = align([w.cases, *stresses] if w.cases else stresses)
    S_max, S_min = (np.broadcast_to(stress, (1, case_count(w))) for stress in in_case_order[-2:])
    return checked(w, Spectrum(S_max, S_min, np.ones_like(S_max)))


def _critical_stress(w: Working, spectrum: Spectrum) -> None:
    if not len(spectrum):
        w.refuse("the block has no cycles", "check the history that was counted", about="n")
    peak = as_result(w, spectrum.S_max.max(axis=0))
    note = "Stress that sets the critical length"
    if w.given("S_required"):
        w.put("S_peak", peak, "MPa", "Highest `S_max`", depends=["S_max"])
        w.let("S_cr = max(S_peak, S_required)", note)
    else:
        w.put("S_cr", peak, "MPa", note, depends=["S_max"])
    message = "the stress is never tensile, so the crack neither grows nor has a critical length"
    w.limit("S_cr > 0", message, "tension is positive; or give `S_required`", about="S_max")
    if w.given("F_tu"):
        message = "the plate fails with no crack at all"
        w.limit("S_cr < F_tu", message, "check the stresses", about="F_tu")


def _ends(w: Working, plates: list[Geometry]) -> Iterator[tuple[float, str]]:
    """In each case, the length at which growth ends, and the key of the reason."""
    if strength := net_section_strength(w):
        spare = f"W * (1 - S_cr / {strength}){' - 2 * r' if w.given('r') else ''}"
        formula = f"a_net = ({spare}) / 2" if plates[0].tips == 2 else f"a_net = {spare}"
        w.let(formula, "Crack length at which the net section fails")
        message = "the net section fails with no crack at all"
        w.limit("a_net > 0", message, "check the stresses and the width", about=strength)
    if w.given("W") and not w.given("F_ty"):
        sentence = "Yield of the net section is not checked, and may end the growth sooner"
        w.warn("net-section-unchecked", sentence, "add F_ty=…", about="W")
    if w.given("a_max"):
        w.limit("a_max > a_0", "`a_max` must be above `a_0`", "check both", about="a_max")
    critical = in_each_case(w, "K_c", INTENSITY) / in_each_case(w, "S_cr", "MPa")
    if np.any(critical > _LARGEST_CRITICAL):
        w.refuse("`K_c` is out of all proportion to the stress", "check both units", about="K_c")
    if np.any(critical > _LARGEST_CRITICAL * in_each_case(w, "beta", "", 1)):
        message = "`beta` is so small that the crack is never critical"
        w.refuse(message, "it is usually near 1", about="beta")
    a_0, a_net, a_max = (in_each_case(w, name, "mm", np.inf) for name in ("a_0", "a_net", "a_max"))
    for at, plate in enumerate(plates):
        lengths = (fracture_length(plate, a_0[at], critical[at]), a_net[at], a_max[at], plate.edge)
        a_cr, ending = min(zip(lengths, _ENDINGS, strict=True), key=lambda end: end[0])
        if a_cr > plate.known[1] * (1 + DUST):
            message = f"{known_range(w, plate)}, and the crack is not yet critical there"
            hint = "stop there with `a_max`, or give a longer table of beta as `geometry`"
            w.refuse(message + in_case(w, at), hint, about="geometry")
        if ending == "edge":
            sentence = "The crack reaches the edge before it is critical, and its life ends there"
            w.warn("reaches-edge", sentence, "check the width and the geometry", about="W")
            a_cr *= 1 - 1e-12  # a centre crack's β is infinite at the edge itself
        yield a_cr, ending


def _life(w: Working, cracks: list[Crack]) -> None:
    lives = as_result(w, [crack.life for crack in cracks])
    if any(crack.grows and not 0 < crack.life < np.inf for crack in cracks):
        w.refuse("the life is too long or too short to compute", "check a_0 and the growth law")
    if any(not len(crack.n) for crack in cracks):
        w.note("Where no cycle has both tension and a range, the crack does not grow.")
    if not w.given("n"):
        w.put("N", lives, "", "Cycles from `a_0` to `a_cr`, by numerical integration")
        list_life(w, "N", "Crack growth life, in cycles")
        return
    w.put("N", lives, "", "Blocks from `a_0` to `a_cr`, by numerical integration")
    list_life(w, "N", "Crack growth life, in blocks")
    if any(len(crack.n) > 1 and 0 < crack.life < _FEWEST_BLOCKS for crack in cracks):
        sentence = "The crack lasts under 10 blocks, so the order of the cycles in a block matters"
        w.warn("few-blocks", sentence, "use a shorter block, such as one flight", about="n")


def _length_after(w: Working, cracks: list[Crack]) -> None:
    message = "the crack is critical before the life `after`"
    w.limit("after <= N", message, "ask for a life of at most N", about="after")
    lengths = list(map(Crack.length_after, cracks, in_each_case(w, "after")))
    w.put("a", as_result(w, lengths), "mm", "Crack length at the life given as `after`")


def _interval(w: Working, cracks: list[Crack]) -> None:
    if not (w.given("a_detect") and w.given("scatter")):
        w.refuse("an inspection interval needs both `a_detect` and `scatter`", "give both")
    w.limit("scatter >= 1", "the scatter factor must be 1 or more", "use 2 to 4", about="scatter")
    if w.holds("a_detect >= a_cr"):
        sentence = "An inspection finds the crack before it is critical"
        w.require("detectable = a_detect < a_cr", sentence)
    if w.holds("a_detect < a_0"):
        w.note("Where `a_detect` is below `a_0`, the interval is counted from `a_0`.")
    starts = np.maximum(in_each_case(w, "a_detect", "mm"), in_each_case(w, "a_0", "mm"))
    lives = list(map(Crack.life_from, cracks, starts))
    w.put("N_detect", as_result(w, lives), "", "Life from `a_detect` to `a_cr`")
    w.let("interval = N_detect / scatter", "Inspection interval")
    unit = "Inspection interval, in blocks" if w.given("n") else "Inspection interval, in cycles"
    w.life("interval", unit)
