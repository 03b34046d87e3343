"""Rainflow counting of a load history."""

from collections.abc import Iterator

import numpy as np
from rainflow import extract_cycles

from stressdoc.calc.arithmetic import refuse_absolute
from stressdoc.calc.values import need_number
from stressdoc.solvers import Input, Listing, Plot, Result, Series, Working, solver
from stressdoc.solvers.fatigue.sheet import Floats, cells, count_text, titled
from stressdoc.solvers.fatigue.spectrum import exceedances, rows_to_list
from stressdoc.solvers.sources import E1049, TAKI

_PLOTTED_STRETCHES = 500
_CYCLE = np.dtype([("range", "f8"), ("mean", "f8"), ("n", "f8"), ("start", "i8"), ("end", "i8")])


@solver(
    title="Rainflow counting",
    version=1,
    inputs=[
        Input("history", "any", "Stresses or loads, in order of time", is_list=True),
        Input("repeating", "flag", "Whether the history repeats, end to start", "false"),
    ],
    results=[
        Result("S_max", "Maximum of each cycle"),
        Result("S_min", "Minimum of each cycle"),
        Result("range", "Range of each cycle"),
        Result("mean", "Mean of each cycle"),
        Result("n", "Count of each cycle: 1, or 0.5 for a half cycle"),
    ],
    assumptions=["Three-point counting of the reversals, with no binning and no threshold."],
    sources=[E1049, TAKI],
    example="""
        R = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2] * 20 MPa + 80 MPa, repeating=true)
        D = miner("2024-T3", K_t=2, S_max=R.S_max, S_min=R.S_min, n=R.n * 5000, scatter=4)
    """,
)
def rainflow(w: Working) -> None:
    """The cycles in a history of stress, load or any other quantity, as lists that `miner` and
    `crack_growth` take. What is left unclosed counts as half cycles. A repeating history is
    counted from its largest peak, and has whole cycles only."""
    history = need_number(w.value("history"), "`history`")
    refuse_absolute(history)
    if np.size(history.data) < 2:
        message = "a history needs two points or more"
        w.refuse(message, "give a list, or a column of a table", about="history")
    if not np.all(np.isfinite(history.data)):
        w.refuse("the history has an infinite value", "give finite values", about="history")
    repeating, unit = w.holds("repeating"), str(history.unit)
    points = np.asarray(history.data, float)
    S_max, S_min, n = count_cycles(points, repeating)

    if repeating:
        w.note("The history repeats, so it is counted from its largest peak in whole cycles.")
    else:
        w.note("The history is applied once, and what is left unclosed counts as half cycles.")
    w.show(_history_plot(w, points, unit))
    if len(n):
        for exhibit in _cycle_exhibits(w, S_max, S_min, n, unit):
            w.show(exhibit)
    else:
        hint = "check that this is the right column"
        w.warn("no-cycles", "The history is flat, so it has no cycles", hint, about="history")
    w.put("S_max", S_max, unit, "Maximum of each cycle", is_list=True)
    w.put("S_min", S_min, unit, "Minimum of each cycle", is_list=True)
    w.put("range", S_max - S_min, unit, "Range of each cycle", is_list=True)
    w.put("mean", (S_max + S_min) / 2, unit, "Mean of each cycle", is_list=True)
    w.put("n", n, "", "Count of each cycle: 1, or 0.5 for a half cycle", is_list=True)


def count_cycles(history: Floats, repeating: bool) -> tuple[Floats, Floats, Floats]:
    """The maximum, minimum and count of each cycle, in the order that they close."""
    if repeating:
        peak = int(np.argmax(history))
        history = np.concatenate([history[peak:], history[: peak + 1]])
    points = _reversals(history)
    cycles = np.fromiter(extract_cycles(points.tolist()), _CYCLE)
    start, end, n = points[cycles["start"]], points[cycles["end"]], cycles["n"]
    if repeating:
        # From peak to peak, every falling half cycle has a rising twin.
        whole = (n == 1) | (start > end)
        start, end, n = start[whole], end[whole], np.ones(np.count_nonzero(whole))
    return np.maximum(start, end), np.minimum(start, end), n.copy()


def _reversals(history: Floats) -> Floats:
    """Found here because the library is slower at it, and gives a flat history half a cycle."""
    points = history[np.concatenate([[True], history[1:] != history[:-1]])]
    rising = points[1:] > points[:-1]
    turns = np.ones(len(points), bool)
    turns[1:-1] = rising[1:] != rising[:-1]
    return np.asarray(points[turns])


def _history_plot(w: Working, points: Floats, unit: str) -> Plot:
    places = np.arange(len(points))
    caption = w.say("The history, of {count} points.", count=len(points))
    if len(points) > 2 * _PLOTTED_STRETCHES:
        stretches = np.array_split(places, _PLOTTED_STRETCHES)
        extremes = [(at[np.argmin(points[at])], at[np.argmax(points[at])]) for at in stretches]
        places = np.unique(extremes)
        caption = w.say(
            "The history, of {count} points: the highest and lowest in each of {parts} stretches.",
            count=len(points),
            parts=_PLOTTED_STRETCHES,
        )
    title, shown = titled(w, "History", points[places], unit)
    return Plot(caption, w.say("Point"), title, (Series(places + 1, shown),))


def _cycle_exhibits(
    w: Working, S_max: Floats, S_min: Floats, n: Floats, unit: str
) -> Iterator[Listing | Plot]:
    ranges = S_max - S_min
    rows = rows_to_list(ranges)
    columns = [
        titled(w, "`S_max`", S_max[rows], unit),
        titled(w, "`S_min`", S_min[rows], unit),
        titled(w, "Range", ranges[rows], unit),
        titled(w, "Mean", (S_max[rows] + S_min[rows]) / 2, unit),
    ]
    titles = [title for title, _ in columns]
    body = [
        (str(row + 1), *cells(w, (numbers[at] for _, numbers in columns)), count_text(n[row]))
        for at, row in enumerate(rows)
    ]
    caption = w.say("The counted cycles.")
    if len(rows) < len(n):
        sentence = "The {shown} largest of {count} rows. The total is of all rows."
        caption = w.say(sentence, shown=len(rows), count=len(n))
    total = (w.say.plain("Total"), "", "", "", "", count_text(n.sum()))
    yield Listing(caption, (w.say("Row"), *titles, w.say("`n`")), (*body, total))

    cycles, levels = exceedances(ranges, n)
    title, levels = titled(w, "Range", np.append(levels, 0), unit)
    cycles = np.append(cycles, cycles[-1])
    caption = w.say("The spectrum: the number of cycles that reach each range.")
    yield Plot(caption, w.say("Cumulative cycles"), title, (Series(cycles, levels),), log="x")
