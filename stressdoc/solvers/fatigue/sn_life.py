"""The life under one stress cycle, from an S-N fit."""

from collections.abc import Iterator

import numpy as np

from stressdoc.solvers import Case, Input, Plot, Reading, Result, Working, solver
from stressdoc.solvers.fatigue import sn_curves
from stressdoc.solvers.fatigue.sheet import (
    REQUIRED_LIFE,
    SUMMARY_INPUTS,
    Floats,
    as_result,
    in_each_case,
    list_life,
)
from stressdoc.solvers.fatigue.sn_curves import Curve, Fit
from stressdoc.solvers.fatigue.sn_exhibits import sn_plot
from stressdoc.solvers.fatigue.spectrum import Spectrum, checked
from stressdoc.solvers.sources import TAKI


@solver(
    title="Fatigue life from an S-N curve",
    version=1,
    inputs=[
        sn_curves.MATERIAL,
        sn_curves.NOTCH,
        Input("S_max", "MPa", "Maximum stress", rule="any"),
        Input("S_min", "MPa", "Minimum stress", rule="any"),
        sn_curves.CURVES,
        REQUIRED_LIFE,
        *SUMMARY_INPUTS,
    ],
    results=[Result("N", "Cycles to failure, with no scatter factor")],
    assumptions=sn_curves.SN_ASSUMPTIONS,
    limits=sn_curves.SN_LIMITS,
    sources=[TAKI],
    example="""
        L = sn_life("2024-T3", K_t=2, S_max=20 ksi, S_min=0 ksi, N_required=4 * 60000)
    """,
)
def sn_life(w: Working) -> None:
    """Cycles to failure at constant amplitude. The built-in curves are from MMPDS-01, which newer
    editions replace."""
    curve = sn_curves.read_curve(w)
    S_max, S_min = in_each_case(w, "S_max", "ksi"), in_each_case(w, "S_min", "ksi")
    S_min = checked(w, Spectrum(S_max[None], S_min[None], np.ones((1, 1)))).S_min[0]
    N = np.concatenate(
        [curve.in_case(at).life(S_max[[at]], S_min[[at]]) for at in range(len(S_max))]
    )
    sn_curves.check_lives(w, S_max, S_min, N)
    if not np.any((S_max > 0) & (S_max > S_min)):
        w.put("N", as_result(w, N), "", "Infinite: the stress is steady or wholly compressive")
    elif np.any(curve.share):
        _between_fits(w, curve, N)
    else:
        _on_one_fit(w, curve.lower, N)
    list_life(w, "N", "Life, in cycles")
    w.per_case(lambda case: _plot(w, case, curve, S_max, S_min, N))


def _put_fit(w: Working, fit: Fit, suffix: str) -> None:
    for name, numbers in fit._asdict().items():
        if name != "K_t" or suffix:
            value = numbers[0] if np.ptp(numbers) == 0 else numbers
            origins = ("material", "K_t", "curves")
            w.put(name + suffix, value, "", "From the table of S-N fits", depends=origins)


def _ratio(w: Working) -> str:
    """The stress ratio, for use in formulas. It has no value in a case without tension."""
    if w.holds("S_max <= 0"):
        return "S_min / S_max"
    w.let("R = S_min / S_max", "Stress ratio")
    return "R"


def _on_one_fit(w: Working, fit: Fit, N: Floats) -> None:
    _put_fit(w, fit, "")
    equivalent = f"S_eq = S_max * (1 - {_ratio(w)})^p"
    if w.holds("S_max <= 0 or S_max == S_min"):
        equivalent += " if S_max > max(S_min, 0) else 0"
    w.let(equivalent, "Equivalent stress")
    if np.all(np.isinf(N)):
        w.put("N", as_result(w, N), "", "Infinite: the stress is not above the endurance limit")
        return
    exponent = "x = A - B * log10(S_eq / 1 ksi - C_ksi)"
    if np.any(np.isinf(N)):
        w.put("x_inf", np.inf, "", "At or below the endurance limit", depends=())
        exponent += " if S_eq / 1 ksi > C_ksi else x_inf"
    w.let(exponent, "Log₁₀ of the life")
    w.let("N = 10^x", "Cycles to failure, with no scatter factor")


def _between_fits(w: Working, curve: Curve, N: Floats) -> None:
    _put_fit(w, curve.lower, "_1")
    _put_fit(w, curve.upper, "_2")
    share = "lambda = (K_t - K_t_1) / (K_t_2 - K_t_1)"
    w.let(share if np.all(curve.share) else f"{share} if K_t_2 > K_t_1 else 0", "Share of fit 2")
    R = _ratio(w)
    if np.all(np.isinf(N)):
        w.put("N", as_result(w, N), "", "Infinite: the stress is not above the endurance limit")
    else:
        w.put("N", as_result(w, N), "", "Cycles to failure, solved so that `S_N` equals `S_max`")
    guard = " if S_max > max(S_min, 0) else 0" if w.holds("S_max <= max(S_min, 0)") else ""
    for at in (1, 2):
        above_limit = f"10^((A_{at} - log10(N)) / B_{at})"
        formula = f"S_{at} = (C_ksi_{at} + {above_limit}) / (1 - {R})^p_{at} * 1 ksi{guard}"
        w.let(formula, "Maximum stress that gives this life on fit {number}", number=at)
    w.let("S_N = S_1 + lambda * (S_2 - S_1)", "Maximum stress that gives this life at `K_t`")


def _plot(
    w: Working, case: Case, curve: Curve, S_max: Floats, S_min: Floats, N: Floats
) -> Iterator[Plot]:
    at = case.position
    if S_max[at] <= max(S_min[at], 0):
        return
    R = S_min[at] / S_max[at]
    caption = w.say(
        "S-N curve of {material} at `R` = {R}.", material=w.text("material"), R=w.format(R)
    )
    stress, _ = w.in_report_units(S_max[at], "ksi")
    label = w.say("`N` = {value}", value=w.format(N[at]))
    is_plotted = N[at] < 1e15
    readings = (Reading((N[at], stress), label),) if is_plotted else ()
    reach = N[[at] if is_plotted else []]
    yield sn_plot(w, curve.in_case(at), R, caption, reach, readings=readings)
