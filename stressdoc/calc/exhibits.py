"""Tables, drawings and plots that a method puts in its working, described but not yet drawn."""

from dataclasses import dataclass
from typing import Any, Literal

from stressdoc.source.inlines import RichText

Point = tuple[float, float]
Stroke = Literal["solid", "thick", "heavy", "thin", "dashed", "centre"]
Fill = Literal["none", "white", "light", "dark", "black"]
SupportKind = Literal["pin", "roller", "fixed", "slider"]


@dataclass(frozen=True, eq=False)
class Listing:
    """A numbered table. Its cells are already formatted."""

    caption: RichText
    header: tuple[RichText, ...]
    rows: tuple[tuple[str, ...], ...]
    marked: tuple[int, ...] = ()
    """The rows that govern, which print in bold."""


@dataclass(frozen=True)
class Line:
    points: tuple[Point, ...]
    stroke: Stroke = "solid"


@dataclass(frozen=True)
class Polygon:
    points: tuple[Point, ...]
    fill: Fill = "light"
    stroke: Stroke = "solid"


@dataclass(frozen=True)
class Circle:
    centre: Point
    radius: float
    fill: Fill = "white"
    stroke: Stroke = "solid"


@dataclass(frozen=True)
class Dot:
    """A node or a pin: a marker of fixed size on the page."""

    at: Point
    label: RichText = ()
    fill: Fill = "white"


@dataclass(frozen=True)
class Arrow:
    """A force of fixed size on the page. It starts at `at`, or with `pushes` it ends there."""

    at: Point
    direction: Point
    label: RichText = ()
    pushes: bool = False
    size: float = 1.0
    """Its length against the standard arrow's."""
    reaction: bool = False
    """Reactions have an open head."""
    gap: float = 0.0
    """Page points between `at` and the arrow, to clear a support or another arrow."""
    double: bool = False
    """Two heads make it the vector of a moment."""


@dataclass(frozen=True)
class Spread:
    """A load spread from `start` to `end`: a row of arrows of fixed size on the page."""

    start: Point
    end: Point
    first: Point
    last: Point
    """The load at each end, as a vector. One of length 1 is drawn full size."""
    label: RichText = ()


@dataclass(frozen=True)
class Moment:
    at: Point
    anticlockwise: bool = True
    label: RichText = ()
    reaction: bool = False


@dataclass(frozen=True)
class Dimension:
    """A dimension line `offset` page points to the left of the way from `start` to `end`."""

    start: Point
    end: Point
    label: RichText
    offset: float = 18.0


@dataclass(frozen=True)
class Support:
    at: Point
    kind: SupportKind = "pin"
    direction: Point = (0.0, -1.0)
    """From the structure toward the ground."""


@dataclass(frozen=True)
class Label:
    """Text at the nearest free place to `at`, on the side `toward` if there is room."""

    at: Point
    text: RichText
    toward: Point = (0.0, 1.0)
    along: Point | None = None
    """For a line with its middle at `at`: its span. The text then keeps beside that line."""


@dataclass(frozen=True)
class Key:
    """The named directions of the axes, and a scale bar of `length`, beside the drawing."""

    axes: tuple[tuple[Point, RichText], ...]
    length: float = 0.0
    label: RichText = ()


Shape = Line | Polygon | Circle | Dot | Arrow | Spread | Moment | Dimension | Support | Label | Key


@dataclass(frozen=True, eq=False)
class Drawing:
    """Shapes in any one length unit, y upward. They are fitted to the page at one scale."""

    caption: RichText
    shapes: tuple[Shape, ...]
    free_body: bool = False
    """Whether it shows loads and reactions, and so counts as a free-body diagram."""
    height: float = 170.0
    """The most that the geometry may take, in page points."""


@dataclass(frozen=True, eq=False)
class Series:
    x: Any
    y: Any
    """Arrays in the units that the axis titles name."""
    label: RichText = ()
    style: Literal["line", "dashed", "points", "steps", "bars"] = "line"


@dataclass(frozen=True, eq=False)
class Reading:
    """A marked point on a plot, with guide lines to both axes."""

    at: Point
    label: RichText = ()


@dataclass(frozen=True, eq=False)
class Plot:
    caption: RichText
    x_title: RichText
    y_title: RichText
    series: tuple[Series, ...]
    readings: tuple[Reading, ...] = ()
    log: Literal["", "x", "y", "xy"] = ""
    x_labels: tuple[str, ...] = ()
    """Names for the positions 0, 1, 2, … along x, where it is not a number."""


Exhibit = Listing | Drawing | Plot
