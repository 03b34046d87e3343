"""The fits that an S-N solver used, and its curve."""

import numpy as np

from stressdoc.solvers import Listing, Plot, Reading, Series, Working
from stressdoc.solvers.fatigue.sheet import Floats, titled
from stressdoc.solvers.fatigue.sn_curves import SHORTEST_LIFE, Curve
from stressdoc.source.inlines import RichText

_LONGEST_PLOTTED_LIFE = 1e8


def fit_listing(w: Working, curve: Curve) -> Listing:
    fits = curve.fits if curve.share else (curve.lower,)
    return Listing(
        w.say("S-N fits of {material}.", material=w.text("material")),
        tuple(map(w.say, ("`K_t`", "`A`", "`B`", "`C` [ksi]", "`p`"))),
        tuple(tuple(f"{number:.12g}" for number in fit) for fit in fits),
    )


def sn_plot(
    w: Working,
    curve: Curve,
    R: float,
    caption: RichText,
    reach: Floats,
    marks: tuple[Series, ...] = (),
    readings: tuple[Reading, ...] = (),
) -> Plot:
    """The curve of one load case at the stress ratio `R`, long enough for the lives `reach`."""
    N = np.geomspace(
        np.min(reach, initial=SHORTEST_LIFE), np.max(reach, initial=_LONGEST_PLOTTED_LIFE), 120
    )

    def label(K_t: float) -> RichText:
        return w.say("`K_t` = {value}", value=f"{K_t:.{w.digits}g}")

    title, stresses = titled(w, "`S_max`", curve.stress(N, R), "ksi")
    K_t = curve.lower.K_t + curve.share * (curve.upper.K_t - curve.lower.K_t)
    series = [Series(N, stresses, label(K_t))]
    for fit in curve.fits if curve.share else ():
        stresses, _ = w.in_report_units(fit.stress(N, R), "ksi")
        series.append(Series(N, stresses, label(fit.K_t), "dashed"))
    return Plot(caption, w.say("Cycles"), title, (*series, *marks), readings, "x")
