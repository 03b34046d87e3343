"""Plots as inline SVG, in black and white.

matplotlib draws the frame and the curves. The text is set here, as in the drawings, so that it is
searchable, in the report's fonts and never read as matplotlib's maths.
"""

import io
import math
import re
import threading
from typing import Any

import numpy as np

from stressdoc.calc.exhibits import Plot, Series
from stressdoc.render.drawing.lettering import HEIGHT, Lettering
from stressdoc.render.fonts import TEXT_FAMILIES
from stressdoc.render.plot_marks import graduate, padded, thin_line, thin_points, tick_labels
from stressdoc.source.inlines import RichText

WIDTH = 420.0
_TOP, _RIGHT, _FRAME_HEIGHT = 8.0, WIDTH - 20, 170.0
_BOTTOM = _TOP + _FRAME_HEIGHT
_SAMPLE = 26.0  # the length of a line in the key
_MOST_BARS = 200
_LONGEST_NAME = 24
_DASHES = ((), (5, 2), (1, 1.5), (7, 1.5, 1, 1.5), (7, 1.5, 1, 1.5, 1, 1.5), (2.5, 2.5))
_MARKERS = "os^Dv<>"
_GREYS = ("0.72", "white", "0.35", "0.9")
_SETTINGS_LOCK = threading.Lock()  # matplotlib's settings are global


def plot_svg(plot: Plot, key: str) -> str:
    """An `<svg>` element. `key` makes its ids differ from those of every other plot."""
    import matplotlib

    with _SETTINGS_LOCK, matplotlib.rc_context(), np.errstate(all="ignore"):
        matplotlib.rcdefaults()
        matplotlib.rcParams["path.simplify"] = False
        return _Page(plot).svg(key)


class _Page:
    """Places are in points from the top left corner."""

    def __init__(self, plot: Plot) -> None:
        from matplotlib.figure import Figure

        self.plot = plot
        self.texts: list[str] = []
        self.data = [self._drawable(series) for series in plot.series]
        self.styles = _styles(plot.series)
        x_ticks, y_ticks = self._ticks(0), self._ticks(1)
        y_labels = [Lettering((label,)) for label in tick_labels(y_ticks, log="y" in plot.log)]
        self.left = HEIGHT + 12 + max(label.width for label in y_labels)
        self.figure = Figure(dpi=72)
        self.axes: Any = self.figure.add_axes((0, 0, 1, 1))
        self._draw_frame(x_ticks, y_ticks)
        for tick, label in zip(y_ticks, y_labels, strict=True):
            middle = self._place(x_ticks[0], tick)[1]
            self.texts.append(label.svg(self.left - 4 - label.width, middle - HEIGHT / 2))
        self._title(plot.y_title, 1, (_TOP + _BOTTOM) / 2, _FRAME_HEIGHT + 2 * _TOP, upright=False)
        self.height = self._x_labels(x_ticks, y_ticks[0])
        if plot.x_title:
            self._title(plot.x_title, (self.left + _RIGHT) / 2, self.height, _RIGHT - self.left)
            self.height += HEIGHT + 3
        for index in range(len(plot.series)):
            self._draw_series(index)
        self._draw_readings()
        self._draw_key()

    def svg(self, key: str) -> str:
        self.figure.set_size_inches(WIDTH / 72, self.height / 72)
        width, height = (_RIGHT - self.left) / WIDTH, _FRAME_HEIGHT / self.height
        self.axes.set_position((self.left / WIDTH, 1 - _BOTTOM / self.height, width, height))
        self.figure.savefig(output := io.StringIO(), format="svg", transparent=True)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH:g}pt" '
            f'height="{self.height:g}pt" viewBox="0 0 {WIDTH:g} {self.height:g}">'
            f'<g stroke-linejoin="round">{_contents(output.getvalue(), key)}</g>'
            f'<g font-family="{TEXT_FAMILIES}">{"".join(self.texts)}</g></svg>'
        )

    def _drawable(self, series: Series) -> tuple[Any, Any]:
        x, y = np.broadcast_arrays(*(np.atleast_1d(v).astype(float) for v in (series.x, series.y)))
        fits = self._fits(x, "x") & self._fits(y, "y")
        if series.style == "points":
            return thin_points(x[fits], y[fits], self.plot.log)
        return thin_line(x[fits], y[fits], "x" in self.plot.log)

    def _fits(self, values: Any, axis: str) -> Any:
        """An infinite life, or zero on a logarithmic axis, has no place on the page."""
        return (abs(values) < 1e200) & (values > 1e-200 if axis in self.plot.log else True)

    def _ticks(self, index: int) -> list[float]:
        axis, plot = "xy"[index], self.plot
        if axis == "x" and plot.x_labels:
            return [-0.6, len(plot.x_labels) - 0.4]
        parts = [np.array([reading.at[index] for reading in plot.readings], float)]
        for series, (x, y) in zip(plot.series, self.data, strict=True):
            parts.append((x, y)[index])
            if series.style == "bars":
                parts += [np.zeros(1)] if index else [x - _pitch(x) / 2, x + _pitch(x) / 2]
        values = np.concatenate(parts)
        values = values[self._fits(values, axis)]
        low, high = (values.min(), values.max()) if len(values) else (1.0, 10.0)
        return graduate(float(low), float(high), log=axis in plot.log, most=7 - index)

    def _limits(self, axis: str, ticks: list[float]) -> tuple[float, float]:
        """The frame stands back from a mark or a line that it would hide."""
        index, plot = "xy".index(axis), self.plot
        marks = [np.array([reading.at[index] for reading in plot.readings], float)]
        for series, data in zip(plot.series, self.data, strict=True):
            values = data[index]
            if series.style == "bars":
                values = values[values != 0] if index else values[:0]
            elif axis == "x" and series.style in ("line", "dashed") and len(values) > 1:
                values = values[1:][np.diff(values) == 0]  # a curve may run out to the side
            marks.append(values)
        values = np.concatenate(marks)
        return padded(ticks[0], ticks[-1], values[self._fits(values, axis)], log=axis in plot.log)

    def _draw_frame(self, x_ticks: list[float], y_ticks: list[float]) -> None:
        from matplotlib.ticker import NullFormatter

        axes = self.axes
        for name, axis, ticks in (("x", axes.xaxis, x_ticks), ("y", axes.yaxis, y_ticks)):
            axes.set(**{f"{name}scale": "log" if name in self.plot.log else "linear"})
            axis.set_ticks([] if name == "x" and self.plot.x_labels else ticks)
            axes.set(**{f"{name}lim": self._limits(name, ticks)})
            axis.set_major_formatter(NullFormatter())
            axis.set_minor_formatter(NullFormatter())
        axes.tick_params(which="both", left=False, bottom=False, labelleft=False, labelbottom=False)
        axes.grid(which="major", color="0.75", linewidth=0.35)
        axes.grid(which="minor", color="0.88", linewidth=0.25)
        axes.set_axisbelow(True)
        axes.spines[:].set_linewidth(0.6)

    def _place(self, x: Any, y: Any) -> tuple[Any, Any]:
        shares = []
        for name, value, limits in (("x", x, self.axes.get_xlim()), ("y", y, self.axes.get_ylim())):
            scale = np.log if name in self.plot.log else np.asarray
            low, high = scale(limits)
            shares.append((scale(value) - low) / (high - low))
        return self.left + shares[0] * (_RIGHT - self.left), _BOTTOM - shares[1] * _FRAME_HEIGHT

    def _title(self, text: RichText, x: float, y: float, room: float, upright: bool = True) -> None:
        """Centred on the point and shrunk to fit."""
        title = Lettering(text)
        turn, size = "" if upright else " rotate(-90)", min(1, room / (title.width or 1))
        self.texts.append(
            f'<g transform="translate({x:.2f} {y:.2f}){turn} scale({size:.3f})">'
            f"{title.svg(-title.width / 2, 0)}</g>"
        )

    def _x_labels(self, ticks: list[float], floor: float) -> float:
        """Gives the level at which they end."""
        names, top = self.plot.x_labels, _BOTTOM + 3
        if names:
            stride = math.ceil(len(names) * HEIGHT / (_RIGHT - self.left))
            ticks = list(range(0, len(names), stride))
            texts = [_shortened(name) for name in names[::stride]]
        else:
            texts = tick_labels(ticks, log="x" in self.plot.log)
        widest = max(Lettering((text,)).width for text in texts)
        upright = widest + 3 < (_RIGHT - self.left) / (len(ticks) - (not names))
        for tick, text in zip(ticks, texts, strict=True):
            x, width = self._place(tick, floor)[0], Lettering((text,)).width
            if upright:
                self._title((text,), min(x, WIDTH - width / 2), top, WIDTH)
            else:
                self._title((text,), x - HEIGHT / 2, top + width / 2, WIDTH, upright=False)
        return math.ceil(top + (HEIGHT if upright else widest) + 3)

    def _draw_series(self, index: int) -> None:
        (x, y), style, all_series = self.data[index], self.styles[index], self.plot.series
        if all_series[index].style != "bars":
            steps = "steps-post" if all_series[index].style == "steps" else "default"
            style = style if len(x) != 1 else {"marker": "o", "ms": 3.5, **style}
            self.axes.plot(x, y, drawstyle=steps, clip_on=False, **style)
            return
        floor = max(self.axes.get_ylim()[0], 0)
        if len(x) > _MOST_BARS:
            heights = np.column_stack([np.full(len(y), floor), y, np.full(len(y), np.nan)])
            self.axes.plot(np.repeat(x, 3), heights.ravel(), color="0.3", linewidth=0.5)
            return
        bars = [n for n, series in enumerate(all_series) if series.style == "bars"]
        width = 0.72 * _pitch(x) / len(bars)
        middles = x + width * (bars.index(index) - (len(bars) - 1) / 2)
        fill = style["markerfacecolor"]
        self.axes.bar(middles, y - floor, width, floor, color=fill, ec="black", linewidth=0.5)

    def _draw_readings(self) -> None:
        """Each label takes the side of its point that is inside the frame and hides the least."""
        left, bottom = self.axes.get_xlim()[0], self.axes.get_ylim()[0]
        ink = [_along(*self._place(x, y)) for x, y in self.data if len(x)]
        for reading in self.plot.readings:
            x, y = reading.at
            if not (self._fits(x, "x") and self._fits(y, "y")):
                continue
            guide = np.array([left, x, x]), np.array([y, y, bottom])
            self.axes.plot(*guide, color="black", linewidth=0.45, dashes=(6, 4))
            self.axes.plot(
                x, y, "o", color="black", mec="white", ms=6, mew=0.7, clip_on=False, zorder=5
            )
            ink.append(_along(*self._place(*guide)))
            if reading.label:
                ink.append(self._label(Lettering(reading.label), self._place(x, y), np.hstack(ink)))

    def _label(self, label: Lettering, at: tuple[float, float], ink: Any) -> Any:
        """Gives points that cover the label, for the next one to avoid."""
        options = []
        for gap in (4, 12, 24):
            for x in (at[0] + gap, at[0] - gap - label.width):
                for y in (at[1] - gap - HEIGHT, at[1] + gap):
                    left = max(min(x, _RIGHT - label.width - 2), self.left + 2)
                    across = (ink.real > left - 2) & (ink.real < left + label.width + 2)
                    hidden = np.sum(across & (ink.imag > y - 1) & (ink.imag < y + HEIGHT + 1))
                    outside = y < _TOP or y + HEIGHT > _BOTTOM
                    options.append((1e6 * outside + hidden + gap + abs(left - x) / 20, left, y))
        _, left, top = min(options, key=lambda option: option[0])
        self.texts.append(
            f'<rect x="{left - 1:.2f}" y="{top:.2f}" width="{label.width + 2:.2f}" '
            f'height="{HEIGHT:g}" fill="#fff"/>{label.svg(left, top)}'
        )
        return np.linspace(left, left + label.width, 200) + 1j * (top + np.arange(200) % HEIGHT)

    def _draw_key(self) -> None:
        from matplotlib.lines import Line2D

        samples, x, top = [], self.left, self.height
        for series, style in zip(self.plot.series, self.styles, strict=True):
            if not series.label:
                continue
            width = min(Lettering(series.label).width, _RIGHT - self.left - _SAMPLE - 4)
            if x + _SAMPLE + 4 + width > _RIGHT and x > self.left:
                x, top = self.left, top + HEIGHT + 1
            self._title(series.label, x + _SAMPLE + 4 + width / 2, top, width)
            samples.append((x, top + HEIGHT / 2, {**style, "markevery": [1]}))
            x += _SAMPLE + width + 18
        self.height = top + HEIGHT + 2 if samples else self.height
        for x, y, style in samples:
            across = (x + np.array([0, 0.5, 1]) * _SAMPLE) / WIDTH
            self.figure.add_artist(Line2D(across, [1 - y / self.height] * 3, **style))


def _styles(all_series: tuple[Series, ...]) -> list[dict[str, Any]]:
    """Series differ by dashes, markers or shade. Those with no label share the plain style."""
    styles = []
    counts = dict.fromkeys(("line", "points", "bars"), 0)
    taken: list[int] = []
    for series in all_series:
        style: dict[str, Any] = {"color": "black", "linewidth": 1.0, "markeredgewidth": 0.6}
        kind = series.style if series.style in counts else "line"
        count = counts[kind]
        counts[kind] += bool(series.label)
        if kind == "bars":
            style |= {"ls": "", "marker": "s", "ms": 7, "markerfacecolor": _GREYS[count % 4]}
        elif kind == "points":
            style |= {"ls": "", "marker": _MARKERS[count % 7], "ms": 3.5, "mfc": "white"}
        else:
            pattern = int(series.style == "dashed")
            while series.label and pattern in taken:
                pattern += 1
            taken += [pattern] * bool(series.label)
            style["dashes"] = _DASHES[pattern % len(_DASHES)] or (None, None)
            if lap := pattern // len(_DASHES):
                every = max(min(np.size(series.x), 2400) // 8, 1)
                style |= {"marker": _MARKERS[lap % 7], "ms": 3, "mfc": "white", "markevery": every}
        styles.append(style)
    return styles


def _pitch(x: Any) -> float:
    return float(np.diff(np.unique(x)).min()) if len(np.unique(x)) > 1 else 1.0


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def _along(x: Any, y: Any) -> Any:
    """Points at even steps along a line, as complex numbers."""
    points = x + 1j * y
    way = np.concatenate([[0], np.cumsum(abs(np.diff(points)))])
    return np.interp(np.linspace(0, way[-1], min(int(way[-1]) + 1, 5000)), way, points)


def _contents(document: str, key: str) -> str:
    """matplotlib's drawing with no metadata or style sheet, and with ids that depend on `key`."""
    body = document[document.index('<g id="figure_1">') : document.rindex("</svg>")]
    body = re.sub(r'<g id="[^"]*"', "<g", body).replace("xlink:href", "href")
    prefix = "plot-" + re.sub(r"[^A-Za-z0-9]", lambda odd: f"_{ord(odd[0]):x}_", key)
    ids = {old: f"{prefix}-{n}" for n, old in enumerate(re.findall(r' id="([^"]*)"', body))}
    body = re.sub(r'(?<=["#])[mp][0-9a-f]{10}\b', lambda old: ids[old[0]], body)
    body = re.sub(r' style="([^"]*)"', _as_attributes, body)
    body = re.sub(r"(\d\.\d\d)\d+", r"\1", body)
    return re.sub(r"\s+", " ", body).replace("> <", "><")


def _as_attributes(style: re.Match[str]) -> str:
    pairs = (rule.split(": ") for rule in style[1].split("; "))
    return "".join(f' {name}="{value}"' for name, value in pairs)
