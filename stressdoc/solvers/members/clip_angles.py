"""An angle clip as a plane frame: the toe, the bolt, the corner and the leg's fasteners."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from stressdoc.solvers import Working
from stressdoc.solvers.members import beams
from stressdoc.solvers.members.beams import Beams, Response
from stressdoc.solvers.members.tables import Array

_BEND_PIECES = 16
_SHAPE = ("a", "b", "t", "width", "fillet", "bend_radius", "offset")


@dataclass(frozen=True)
class _Angle:
    """The foot runs along x from the corner, and the leg up y. Lengths are in mm."""

    heights: tuple[float, ...]
    is_single: bool
    a: float
    b: float
    t: float
    width: float
    fillet: float
    bend_radius: float
    offset: float
    E: float

    def carry(self, P: float) -> tuple[float, float, float, float]:
        """Q, and the moments at the bolt line, at the foot's root and in the leg."""
        response = self._respond(P)
        peaks, leg = response.peaks("M"), len(self._points()) - 1 - len(self.heights)
        if self.bend_radius:
            root, in_leg = peaks[2:leg].max(), peaks[leg:].max()
        else:
            root = abs(response.along("M", 1, np.array([1 - self.fillet / self.b]))[0])
            shares = np.linspace(self.fillet / self.heights[0], 1, 25)
            in_leg = peaks[leg + 1 :].max(initial=abs(response.along("M", leg, shares)).max())
        return response.reactions[0, 1], peaks[0], root, in_leg

    def yield_load(self, M_y: float) -> float:
        from scipy.optimize import brentq

        def excess(P: float) -> float:
            return max(self.carry(P)[1:]) / M_y - 1

        probe = 1e-3 * M_y / self.b
        high = probe / (excess(probe) + 1)
        if not self.is_single:
            return high
        while excess(high) < 0:
            high *= 1.3
        return float(brentq(excess, probe, high, rtol=1e-7))

    def _points(self) -> Array:
        radius = self.bend_radius
        turn = np.linspace(0, np.pi / 2, _BEND_PIECES + 1 if radius else 1)
        corner = radius * np.column_stack([1 - np.sin(turn), 1 - np.cos(turn)])
        return np.array(
            [(self.b + self.a, 0), (self.b, 0), *corner, *((0, h) for h in self.heights)]
        )

    def _respond(self, P: float) -> Response:
        points = self._points()
        count = len(points) - 1
        held, nodal = np.zeros((count + 1, 3), bool), np.zeros((count + 1, 3))
        held[0, 1] = held[1, :2] = held[-len(self.heights) :, 0] = True
        nodal[-1] = 0, P, -P * self.offset
        EA = np.full(count, self.E * self.width * self.t)
        ends = np.arange(count)[:, None] + [0, 1]
        model = Beams(points, ends, EA, EA * self.t**2 / 12, np.zeros((count, 2), bool), held)
        spread = np.zeros((count, 2, 2))
        if self.is_single:
            return beams.second_order(model, nodal, spread)
        return next(beams.first_order(model, nodal[..., None], spread[..., None]))


def angle_clip(w: Working) -> None:
    heights, is_single = _heights(w), w.text("kind") == "single"
    if is_single and not w.given("E"):
        w.refuse("a single angle needs `E`", "its moments depend on how far it deflects")
    w.note("The angle is solved as a plane frame, with its leg held sideways at each fastener.")
    if is_single:
        w.note("The solution is of second order. The load and its offset act at the top fastener.")
    carry, yield_load = cache(_Angle.carry), cache(_Angle.yield_load)

    def solve(P: float, M_y: float, *shape: float) -> tuple[float, ...]:
        angle = _Angle(heights, is_single, *shape)
        # In first order one solution, scaled, serves every load case.
        loads = carry(angle, P) if is_single else P * np.array(carry(angle, 1.0))
        return (*loads, yield_load(angle, M_y))

    shape = [w.number(name, "mm") if w.given(name) else 0.0 for name in _SHAPE]
    modulus = w.number("E", "MPa") if w.given("E") else 1.0  # it cancels in first order
    try:
        Q, M_bolt, M_root, M_leg, P_allow = np.vectorize(solve, otypes=[float] * 5)(
            w.number("P", "N"), w.number("M_y", "N*mm"), *shape, modulus
        )
    except (beams.MechanismError, beams.BucklingError, beams.CableError, OverflowError):
        w.refuse("the angle has no stable solution", "check its load, its sizes and their units")
    w.put("Q", Q, "N", "Prying force")
    hint = "the model holds only while the toe presses down: check `offset`"
    w.limit("Q >= 0", "the toe lifts off", hint, about="offset")
    w.let("P_bolt = P + Q", "Tension in the bolt")
    w.put("M_bolt", M_bolt, "N*mm", "Moment at the bolt line")
    w.put("M_root", M_root, "N*mm", "Moment at the end of the fillet, or the greatest in the bend")
    w.put("M_leg", M_leg, "N*mm", "Greatest moment in the leg")
    w.let("M = max(M_bolt, M_root, M_leg)", "Greatest bending moment")
    w.put("P_allow", P_allow, "N", "Tension per bolt at which `M` reaches `M_y`")


def _heights(w: Working) -> tuple[float, ...]:
    if not w.given("fasteners"):
        w.refuse("an angle needs `fasteners`", "list their heights: fasteners=[15, 35] mm")
    given = w.number("fasteners", "mm")
    heights = np.sort(np.atleast_1d(given))
    if heights.ndim > 1 or not 1 <= len(heights) <= 50 or np.any(np.diff(heights) <= 0):
        hint = "list up to 50 different heights, the same in every case"
        w.refuse("`fasteners` must be one list of heights", hint, about="fasteners")
    corner = "fillet"
    if w.given("bend_radius"):
        corner = "bend_radius"
        w.limit("fillet == 0", "a formed angle has no fillet", "remove it", about="fillet")
        hint = "it is the inside radius plus half the thickness"
        w.limit("t / 2 <= bend_radius < b", "the bend does not fit", hint, about=corner)
    message, hint = "a fastener lies in the corner", "heights are from the foot's mid-plane"
    w.limit(f"min(fasteners) > max({corner}, t / 2)", message, hint, about="fasteners")
    return tuple(heights)
