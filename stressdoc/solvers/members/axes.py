"""Coordinate axes, and the change of points, forces and moments from one set to another."""

import math
from dataclasses import dataclass

import numpy as np

from stressdoc.calc.values import Grid, Quantity, Record
from stressdoc.solvers import Input, Listing, Result, Working, solver
from stressdoc.solvers.members.tables import Array, printed, without_dust
from stressdoc.solvers.sources import TAKI

_ROWS = ("e_x", "e_y", "e_z")
_OUT_OF_SQUARE = math.radians(0.05)  # direction cosines typed to three decimals stay inside this
_AXES = Input("axes", "any", "The local axes")
_RESULTS = [
    Result("origin", "The origin, in global axes"),
    *(
        Result(name, f"Unit vector of the local `{name[-1]}` axis, in global axes")
        for name in _ROWS
    ),
    Result("handedness", "1 for right-handed axes, −1 for left-handed"),
]


@dataclass(frozen=True)
class _Axes:
    origin: Array
    matrix: Array
    """Each row is a local axis."""


@solver(
    title="Coordinate axes",
    version=1,
    inputs=[
        Input("origin", "mm", "Origin, in global axes", "[0, 0, 0] mm", "any", is_list=True),
        Input("x_axis", "any", "Direction of the local `x` axis, of any length", "[1, 0, 0]"),
        Input("y_axis", "any", "Direction of the local `y` axis, of any length", "[0, 1, 0]"),
    ],
    results=_RESULTS,
    limits=["The two axes must be perpendicular, within 0.05°."],
    sources=[TAKI],
    example="""
        rib = axes(origin=[5200, 1800, 300] mm, x_axis=[3, 4, 0], y_axis=[-4, 3, 0])
        hinge = to_local(rib, point=[5500, 2200, 340] mm)
    """,
)
def axes(w: Working) -> None:
    """Right-handed local axes from an origin and two directions. `axes()` is the global set."""
    x, y = (_direction(w, name) for name in ("x_axis", "y_axis"))
    if abs(x @ y) > _OUT_OF_SQUARE:
        angle = math.degrees(math.acos(np.clip(x @ y, -1, 1)))
        message = f"the axes are not perpendicular: they meet at {angle:.2f}°"
        w.refuse(message, "correct one, or build them with `rotated`", about="y_axis")
    z = np.cross(x, y) / np.linalg.norm(np.cross(x, y))
    _put(w, _Axes(_triple(w, "origin"), np.array([x, np.cross(z, x), z])))


@solver(
    title="Shifted axes",
    version=1,
    inputs=[_AXES, Input("by", "mm", "The new origin, in those axes", rule="any", is_list=True)],
    results=_RESULTS,
    sources=[TAKI],
    example="wing = shifted(axes(), by=[9500, 0, -600] mm)",
)
def shifted(w: Working) -> None:
    """The same axes at another origin."""
    old = _read(w)
    _put(w, _Axes(old.origin + _triple(w, "by") @ old.matrix, old.matrix), is_new_matrix=False)


@solver(
    title="Rotated axes",
    version=1,
    inputs=[
        _AXES,
        Input("about", "text", "The local axis to turn about", choices=("x", "y", "z")),
        Input(
            "angle", "deg", "Angle, positive from `x` to `y`, `y` to `z` or `z` to `x`", rule="any"
        ),
    ],
    results=_RESULTS,
    sources=[TAKI],
    example="""
        wing = swapped(shifted(axes(), by=[9500, 0, -600] mm), pair="xy")
        plane = rotated(wing, about="y", angle=-5 deg)    # Dihedral
        spar = rotated(plane, about="z", angle=20 deg)    # Sweep
        root = to_local(spar, force=[0, 0, 80] kN, moment=[300, 40, 0] kN*m)
    """,
)
def rotated(w: Working) -> None:
    """Axes turned about one of their own. About z, the new x is x cos θ + y sin θ."""
    old, angle = _read(w), w.scalar("angle", "rad")
    first, second = (("xyz".index(w.text("about")) + step) % 3 for step in (1, 2))
    turn = np.eye(3)
    turn[first, first] = turn[second, second] = math.cos(angle)
    turn[first, second], turn[second, first] = math.sin(angle), -math.sin(angle)
    _put(w, _Axes(old.origin, turn @ old.matrix))


@solver(
    title="Swapped axes",
    version=1,
    inputs=[_AXES, Input("pair", "text", "The two axes to exchange", choices=("xy", "yz", "xz"))],
    results=_RESULTS,
    sources=[TAKI],
    example='spanwise = swapped(axes(), pair="xy")',
)
def swapped(w: Working) -> None:
    """Axes with two of them exchanged, which changes their handedness."""
    old, pair = _read(w), ["xyz".index(letter) for letter in w.text("pair")]
    matrix = old.matrix.copy()
    matrix[pair] = matrix[pair[::-1]]
    _put(w, _Axes(old.origin, matrix))


_VECTORS = [
    _AXES,
    Input("point", "mm", "A point, as a list of three", "none", "any", is_list=True),
    Input("force", "N", "A force, as a list of three", "none", "any", is_list=True),
    Input("moment", "N*mm", "A moment, as a list of three", "none", "any", is_list=True),
]
_COMPONENTS = [
    Result("p", "The point, as a list"),
    *(Result(axis, f"Its `{axis}` coordinate") for axis in "xyz"),
    Result("F", "The force, as a list"),
    *(Result(f"F_{axis}", f"Its component along `{axis}`") for axis in "xyz"),
    Result("M", "The moment, as a list"),
    *(Result(f"M_{axis}", f"Its component about `{axis}`") for axis in "xyz"),
]
_SAME_POINT = "A moment stays at its own point: only its components change."


@solver(
    title="From global to local axes",
    version=1,
    inputs=_VECTORS,
    results=_COMPONENTS,
    assumptions=[_SAME_POINT],
    sources=[TAKI],
    example="""
        strut = rotated(axes(), about="z", angle=30 deg)
        end = to_local(strut, force=[4, 3, 0] kN)
        MS = margin(9 kN, end.F_x, factor=1.5, mode="Tension")
    """,
)
def to_local(w: Working) -> None:
    """A point, a force and a moment, or any of them, in local axes. Each may vary by load case."""
    _transform(w, inward=True)


@solver(
    title="From local to global axes",
    version=1,
    inputs=_VECTORS,
    results=_COMPONENTS,
    assumptions=[_SAME_POINT],
    sources=[TAKI],
    example="""
        strut = rotated(axes(), about="z", angle=30 deg)
        end = to_global(strut, point=[500, 0, 0] mm, force=[5, 0, 0] kN)
    """,
)
def to_global(w: Working) -> None:
    """A point, a force and a moment, or any of them, in global axes. Each may vary by load case."""
    _transform(w, inward=False)


def _transform(w: Working, *, inward: bool) -> None:
    local = _read(w)
    if not any(map(w.given, ("point", "force", "moment"))):
        w.refuse("there is nothing to transform", "give `point=`, `force=` or `moment=`")
    _put(w, local, is_new_matrix=False)
    for name, whole, prefix in (("point", "p", ""), ("force", "F", "F_"), ("moment", "M", "M_")):
        if not w.given(name):
            continue
        _need_three(w, name)
        for row, axis in enumerate("xyz", 1):
            terms = []
            for column, other in enumerate("xyz", 1):
                cosine = f"e_{axis}[{column}]" if inward else f"e_{other}[{row}]"
                part = f"{name}[{column}]"
                if name == "point" and inward:
                    part = f"({part} - origin[{column}])"
                terms += [f"{cosine} * {part}"] * w.holds(f"{cosine} != 0")
            formula = " + ".join(terms)
            if name == "point" and not inward:
                formula = f"origin[{row}] + {formula}"
            elif name == "moment" and w.holds("handedness < 0"):
                formula = f"-({formula})"
            w.let(f"{prefix}{axis} = {formula}")
        w.put(whole, w.value(f"[{prefix}x, {prefix}y, {prefix}z]"), is_list=True)


def _need_three(w: Working, name: str) -> None:
    value = w.value(name)
    is_list = isinstance(value, Quantity) and np.shape(value.data) == (3,) and not value.labels
    if not (is_list or (isinstance(value, Grid) and len(value.items) == 3)):
        w.refuse(f"`{name}` must be a list of three numbers", "write [x, y, z]", about=name)


def _triple(w: Working, name: str) -> Array:
    _need_three(w, name)
    value = w.value(name)
    if not isinstance(value, Quantity):
        w.refuse(
            f"`{name}` cannot vary by load case", "axes are the same in every case", about=name
        )
    return np.asarray(value.base)


def _direction(w: Working, name: str) -> Array:
    vector = _triple(w, name)
    if not 0 < abs(vector).max() < math.inf:
        w.refuse(f"`{name}` has no direction", "give finite numbers, not all zero", about=name)
    vector = vector / abs(vector).max()
    return np.asarray(vector / np.linalg.norm(vector))


def _read(w: Working) -> _Axes:
    record = w.value("axes")
    if not (isinstance(record, Record) and {"origin", *_ROWS} <= set(record.fields)):
        w.refuse("`axes` must be a set of axes", "make one with axes(…)", about="axes")
    rows = [w.number(f"axes.{name}") for name in _ROWS]
    return _Axes(w.number("axes.origin", "mm"), np.array(rows))


def _put(w: Working, local: _Axes, *, is_new_matrix: bool = True) -> None:
    matrix = without_dust(local.matrix, 1e-5)
    sources = [name for name in w.steps if name not in ("point", "force", "moment")]
    rows = tuple((axis, *printed(w, row, "")) for axis, row in zip("xyz", matrix, strict=True))
    headings = (w.say("Local axis"), *(w.say("Global {axis}", axis=axis) for axis in "xyz"))
    if is_new_matrix:
        w.show(
            Listing(w.say("The matrix of direction cosines, from global to local."), headings, rows)
        )
    if not w.given("origin"):
        w.put("origin", local.origin, "mm", "Origin, in global axes", depends=sources, is_list=True)
    for name, row in zip(_ROWS, matrix, strict=True):
        w.put(name, row, "", "Unit vector of the local axis", depends=sources, is_list=True)
    sign = np.sign(np.linalg.det(matrix))
    w.put("handedness", sign, "", "1 if right-handed, −1 if left-handed", depends=_ROWS)
    if sign < 0:
        w.note(
            "These axes are left-handed. A moment's components change sign, so that a positive "
            "`M_z` still turns `x` toward `y`."
        )
