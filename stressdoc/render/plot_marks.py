"""What a plot shows of long series, and how its axes are graduated."""

import math
from decimal import Decimal
from typing import Any

import numpy as np

from stressdoc.calc.numbers import pretty_number

_STRIPS = 600  # finer than a printer's eye across the page
_ROOM = 0.03  # the least share of an axis between a mark and the frame
_CELLS = (80, 40)  # about one marker each


def thin_line(x: Any, y: Any, log_x: bool) -> tuple[Any, Any]:
    """At most a few points in each narrow strip: its ends and its extremes."""
    if len(x) <= 4 * _STRIPS:
        return x, y
    steps = np.diff(x)
    is_sorted = bool((steps >= 0).all() or (steps <= 0).all())
    along = (np.log(x) if log_x else x) if is_sorted else np.arange(len(x))
    starts = np.flatnonzero(np.diff(_bins(along, _STRIPS), prepend=-1))
    kept = set()
    for start, end in zip(starts, [*starts[1:], len(x)], strict=True):
        kept |= {start, end - 1}
        for values in (x[start:end], y[start:end]):
            kept |= {start + np.argmin(values), start + np.argmax(values)}
    order = sorted(kept)
    return x[order], y[order]


def thin_points(x: Any, y: Any, log: str) -> tuple[Any, Any]:
    """One point wherever markers would cover each other, and the extremes."""
    if len(x) <= 1000:
        return x, y
    across = _bins(np.log(x) if "x" in log else x, _CELLS[0])
    up = _bins(np.log(y) if "y" in log else y, _CELLS[1])
    _, firsts = np.unique(across * (_CELLS[1] + 1) + up, return_index=True)
    order = np.union1d(firsts, [np.argmin(x), np.argmax(x), np.argmin(y), np.argmax(y)])
    return x[order], y[order]


def _bins(values: Any, count: int) -> Any:
    return ((values - values.min()) / (np.ptp(values) or 1) * count).astype(np.int64)


def graduate(low: float, high: float, *, log: bool, most: int) -> list[float]:
    """Round values for an axis, the first and last of which enclose `low` and `high`."""
    from matplotlib.ticker import MaxNLocator

    if high - low <= 1e-9 * max(abs(low), abs(high)):
        low, high = low - (abs(low) / 10 or 1), high + (abs(high) / 10 or 1)
    if not log or high < 4 * low:
        ticks = MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
        if not log or ticks[0] > 0:
            return [float(tick) for tick in ticks]
    first, last = math.floor(math.log10(low) + 1e-9), math.ceil(math.log10(high) - 1e-9)
    if high > 300 * low:
        stride = math.ceil((last - first) / (most + 2))
        return [10.0**power for power in range(first, last + stride, stride)]
    steps = [float(f"{n}e{power}") for power in range(first - 1, last + 1) for n in (1, 2, 5)]
    start = max(step for step in steps if step <= low * (1 + 1e-9))
    end = min(step for step in steps if step >= high * (1 - 1e-9))
    return [step for step in steps if start <= step <= end]


def padded(low: float, high: float, marks: Any, *, log: bool) -> tuple[float, float]:
    """The ends of an axis, each moved out if one of `marks` is on it or close to it."""
    if log:
        low, high = padded(math.log(low), math.log(high), np.log(marks), log=False)
        return math.exp(low), math.exp(high)
    room = _ROOM * (high - low)
    return float(np.min(marks - room, initial=low)), float(np.max(marks + room, initial=high))


def tick_labels(ticks: list[float], *, log: bool) -> list[str]:
    """Each in full: an offset or a common factor beside the axis is easily missed."""
    largest = max(map(abs, ticks))
    if log:
        is_plain = largest <= 1e4 and ticks[0] >= 1e-3
        return [
            f"{tick:.12g}" if is_plain else _scientific(tick).removeprefix("1×") for tick in ticks
        ]
    ticks = [0.0 if abs(tick) < 1e-13 * largest else tick for tick in ticks]
    if not 1e-3 <= largest < 1e7:
        return [_scientific(tick) if tick else "0" for tick in ticks]
    places = max(0, *(-int(Decimal(f"{tick:.12g}").as_tuple().exponent) for tick in ticks))
    return [pretty_number(f"{tick:.{places}f}") for tick in ticks]


def _scientific(number: float) -> str:
    mantissa, _, power = f"{number:.11e}".partition("e")
    return pretty_number(f"{mantissa.rstrip('0').rstrip('.')}e{power}")
