"""The damage of a spectrum, by Miner's rule."""

from collections.abc import Iterator

import numpy as np

from stressdoc.calc.values import Grid, Quantity
from stressdoc.solvers import Case, Input, Listing, Plot, Result, Series, Working, solver
from stressdoc.solvers.fatigue import sn_curves
from stressdoc.solvers.fatigue.sheet import (
    SUMMARY_INPUTS,
    Floats,
    as_result,
    case_count,
    cells,
    count_text,
    titled,
)
from stressdoc.solvers.fatigue.sn_curves import KSI, Curve
from stressdoc.solvers.fatigue.sn_exhibits import fit_listing, sn_plot
from stressdoc.solvers.fatigue.spectrum import (
    LISTED_ROWS,
    Spectrum,
    exceedances,
    read_spectrum,
    rows_to_list,
)
from stressdoc.solvers.sources import TAKI

_MOST_ROWS_OVER_CASES = 100


@solver(
    title="Fatigue damage (Miner)",
    version=1,
    inputs=[
        sn_curves.MATERIAL,
        sn_curves.NOTCH,
        Input("S_max", "MPa", "Maximum stress of each row", rule="any", is_list=True),
        Input("S_min", "MPa", "Minimum stress of each row", rule="any", is_list=True),
        Input("n", "", "Cycles of each row in one life", rule="nonnegative", is_list=True),
        Input("scatter", "", "Scatter factor on life, usually 2 to 4"),
        sn_curves.CURVES,
        *SUMMARY_INPUTS,
    ],
    results=[
        Result("damage", "Damage, with the scatter factor; above 1 it fails the run"),
        Result("sum", "Sum of `n`/`N` over all rows"),
        Result("N", "Life of each row. Over several load cases, given for up to 100 rows"),
    ],
    assumptions=["Damage adds up linearly, in any order of the cycles.", *sn_curves.SN_ASSUMPTIONS],
    limits=sn_curves.SN_LIMITS,
    sources=[TAKI],
    example="""
        D = miner("2024-T3", K_t=3.05, S_max=[170, 130, 110] MPa, S_min=[-55, -40, 0] MPa,
                  n=[2000, 3000, 20000], scatter=4, location="Hole 4")
    """,
)
def miner(w: Working) -> None:
    """Cumulative damage of a spectrum, which the margin summary lists against a limit of 1. The
    built-in curves are from MMPDS-01, which newer editions replace."""
    w.limit("scatter >= 1", "the scatter factor must be 1 or more", "use 2 to 4", about="scatter")
    curve, spectrum = sn_curves.read_curve(w), read_spectrum(w)
    S_max, S_min, n = spectrum.S_max / KSI, spectrum.S_min / KSI, spectrum.n
    N = np.column_stack(
        [curve.in_case(at).life(S_max[:, at], S_min[:, at]) for at in range(case_count(w))]
    )
    sn_curves.check_lives(w, S_max, S_min, N, n > 0)
    w.per_case(lambda case: _exhibits(w, case, curve, spectrum, N))
    if not w.cases:
        w.put("N", Quantity(N[:, 0], spectrum.labels), "", "Life of each row", is_list=True)
    elif 0 < len(spectrum) <= _MOST_ROWS_OVER_CASES:
        lives = Grid(tuple(Quantity(row, w.cases.labels) for row in N), spectrum.labels)
        w.put("N", lives, "", "Life of each row")
    w.put("sum", as_result(w, np.sum(n / N, axis=0)), "", "Sum of `n`/`N` over all rows")
    w.let("damage = scatter * sum", "Damage, with the scatter factor")
    w.life("damage", "Miner damage", at_most="1")


def _exhibits(
    w: Working, case: Case, curve: Curve, spectrum: Spectrum, N: Floats
) -> Iterator[Listing | Plot]:
    at = case.position
    yield fit_listing(w, curve.in_case(at))
    if len(spectrum):
        yield _damage_listing(w, spectrum, at, N[:, at])
        yield _plot(w, curve.in_case(at), spectrum, at, N[:, at])


def _damage_listing(w: Working, spectrum: Spectrum, at: int, N: Floats) -> Listing:
    S_max, S_min, n = spectrum.S_max[:, at], spectrum.S_min[:, at], spectrum.n[:, at]
    damage = n / N
    rows = rows_to_list(damage)
    max_title, maxima = titled(w, "`S_max`", S_max[rows], "MPa")
    min_title, minima = titled(w, "`S_min`", S_min[rows], "MPa")
    body = [
        (
            spectrum.name_of(row),
            *cells(w, (high, low)),
            *(cells(w, [low / high]) if high > 0 else ["–"]),
            count_text(n[row]),
            *cells(w, (N[row], damage[row])),
        )
        for row, high, low in zip(rows, maxima, minima, strict=True)
    ]

    def summed(name: str, cycles: Floats, shares: Floats) -> tuple[str, ...]:
        count = count_text(cycles.sum())
        return (w.say.plain(name), "", "", "", count, "", *cells(w, [shares.sum()]))

    caption = w.say("Damage of each row, before the scatter factor.")
    if len(rows) < len(n):
        sentence = "The {shown} most damaging of {count} rows, before the scatter factor."
        caption = w.say(sentence, shown=len(rows), count=len(n))
        body.append(summed("All others", np.delete(n, rows), np.delete(damage, rows)))
    others = map(w.say, ("`R`", "`n`", "`N`", "`n`/`N`"))
    worst = (int(np.argmax(damage[rows])),) if damage.any() else ()
    header = (w.say("Row"), max_title, min_title, *others)
    return Listing(caption, header, (*body, summed("Total", n, damage)), worst)


def _plot(w: Working, curve: Curve, spectrum: Spectrum, at: int, N: Floats) -> Plot:
    S_max, S_min, n = spectrum.S_max[:, at], spectrum.S_min[:, at], spectrum.n[:, at]
    cycling = (S_max > 0) & (S_max > S_min) & (n > 0)
    S_max, R, n, N = S_max[cycling], S_min[cycling] / S_max[cycling], n[cycling], N[cycling]
    # Scaling by the curve keeps each row's life, and its share of the endurance limit.
    life = np.minimum(N, 1e30)
    levels, _ = w.in_report_units(S_max * curve.stress(life, 0) / curve.stress(life, R), "MPa")
    if len(n) > LISTED_ROWS:
        marks = Series(*exceedances(levels, n), w.say("Spectrum, cumulative cycles"))
    else:
        marks = Series(n, levels, w.say("Rows of the spectrum"), "points")
    caption = w.say(
        "S-N curve of {material} at `R` = 0, with each row at the stress that is equivalent there.",
        material=w.text("material"),
    )
    return sn_plot(w, curve, 0, caption, N[N < 1e8], (marks,) if len(n) else ())
