"""The table and plots of a growing crack."""

from collections.abc import Iterator

import numpy as np

from stressdoc.calc.numbers import DUST
from stressdoc.calc.tree import Remark
from stressdoc.solvers import Case, Listing, Plot, Reading, Series, Working
from stressdoc.solvers.fatigue.crack import Crack
from stressdoc.solvers.fatigue.fracture import net_section_strength
from stressdoc.solvers.fatigue.growth_law import INTENSITY
from stressdoc.solvers.fatigue.sheet import Floats, cells, titled

_LISTED_LENGTHS = 9
_PLOTTED_LENGTHS = 200


def growth_exhibits(w: Working, case: Case, crack: Crack) -> Iterator[Listing | Plot | Remark]:
    if not crack.grows:
        return
    if w.given("curve"):
        yield from _growth_curve(w, crack)
    lengths, lives = crack.steps(crack.a_0)

    def spread(count: int) -> tuple[Floats, Floats]:
        places = np.linspace(0, len(lengths) - 1, count).round().astype(int)
        return lengths[places], lives[places]

    yield _listing(w, case, crack, *spread(_LISTED_LENGTHS))
    a, N = spread(_PLOTTED_LENGTHS)
    life_title = w.say("Blocks" if w.given("n") else "Cycles")

    title, shown = titled(w, "`a`", a, "mm")
    readings = [Reading((N[-1], shown[-1]), w.say("`a_cr` = {value}", value=case.format("a_cr")))]
    if w.given("a_detect") and a[0] < (found := case.number("a_detect", "mm")) < a[-1]:
        point = (float(np.interp(found, lengths, lives)), w.in_report_units(found, "mm")[0])
        label = w.say("`a_detect` = {value}", value=case.format("a_detect"))
        readings.append(Reading(point, label))
    caption = w.say("Crack length against life.")
    yield Plot(caption, life_title, title, (Series(N, shown),), tuple(readings))

    title, strengths = titled(w, "`S_res`", _strength(w, case, crack, a), "MPa")
    needed, _ = w.in_report_units([case.number("S_cr", "MPa")] * 2, "MPa")
    series = (
        Series(N, strengths, w.say("Residual strength")),
        Series(N[[0, -1]], needed, w.say("`S_cr` = {value}", value=case.format("S_cr")), "dashed"),
    )
    caption = w.say("Residual strength against life.")
    if not (w.given("F_tu") or w.given("F_ty")):
        caption = w.say("Residual strength against life, by fracture alone.")
    yield Plot(caption, life_title, title, series)


def _strength(w: Working, case: Case, crack: Crack, a: Floats) -> Floats:
    strength: Floats = case.number("K_c", INTENSITY) / crack.plate.intensity(a)
    if limit := net_section_strength(w) or ("F_tu" if w.given("F_tu") else None):
        strength = np.minimum(strength, case.number(limit, "MPa") * crack.plate.net_share(a))
    return strength


def _listing(w: Working, case: Case, crack: Crack, a: Floats, N: Floats) -> Listing:
    titles, columns = zip(
        titled(w, "`a`", a, "mm"),
        titled(w, "`beta`", crack.plate.beta(a)),
        titled(w, "`Delta_K`", crack.plate.intensity(a) * crack.ranges[-1], INTENSITY),
        titled(w, "d`a`/d`N`", crack.growth(a), "mm"),
        titled(w, "`N`", N),
        titled(w, "`S_res`", _strength(w, case, crack, a), "MPa"),
        strict=True,
    )
    caption = w.say("Growth of the crack, at some of the steps of the integration.")
    if w.given("n"):
        caption = w.say("Growth of the crack by blocks. `Delta_K` is that of the largest range.")
    rows = tuple(tuple(cells(w, row)) for row in zip(*columns, strict=True))
    return Listing(caption, titles, rows, (len(rows) - 1,))


def _growth_curve(w: Working, crack: Crack) -> Iterator[Plot | Remark]:
    law, (least, most) = crack.law, crack.Delta_K_span
    x_title, Delta_K = titled(w, "`Delta_K`", law.Delta_K, INTENSITY)
    y_title, rates = titled(w, "d`a`/d`N`", law.rates, "mm")
    series = [Series(Delta_K, rates, w.say("Growth curve"))]
    first, last = law.Delta_K[[0, -1]]
    for end, reach, is_passed in (
        (first, least, least < first * (1 - DUST)),
        (last, most, most > last * (1 + DUST)),
    ):
        if is_passed:
            sentence = "The curve's end segment is extended from `Delta_K` = {end} to {reach}."
            ends = {"end": w.format(end, INTENSITY), "reach": w.format(reach, INTENSITY)}
            yield Remark(w.say(sentence, **ends))
            span = np.array([end, max(reach, end / 10)])
            x, y = w.in_report_units(span, INTENSITY)[0], w.in_report_units(law.rate(span), "mm")[0]
            series.append(Series(x, y, w.say("Extended to {reach}", **ends), "dashed"))
    yield Plot(w.say("Growth per cycle."), x_title, y_title, tuple(series), log="xy")
