"""Plane frames of Euler–Bernoulli beams by the stiffness method, in N and mm.

A member's own axes run from its first node to its second, and to the left of that.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial

from stressdoc.solvers.members.layout import lengths_and_directions
from stressdoc.solvers.members.tables import Array
from stressdoc.solvers.stiffness import Elements, Solution, UnstableError, solve

_ACROSS = np.array([1, 2, 4, 5])
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_GEOMETRIC = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30
_SHARES_ACROSS = np.array([[21, 9], [3, 2], [9, 21], [-2, -3]]) / 60
_SHARES_ALONG = np.array([[2, 1], [1, 2]]) / 6
# Coefficients of 1, s, s², … along an element: the cubic shapes, and the bow under a load.
_CUBICS = np.array(
    [[1, 0, -3, 2, 0, 0], [0, 1, -2, 1, 0, 0], [0, 0, 3, -2, 0, 0], [0, 0, -1, 1, 0, 0]]
)
_BOWS = np.array([[0, 0, 3, -7, 5, -1], [0, 0, 2, -3, 0, 1]]) / 120
# A cubic element's buckling load is high by (kl)⁴/720, with k = √(N/EI): 2e-6 at this kl.
_FINEST_KL, _MOST_PIECES = 0.2, 128


@dataclass(frozen=True)
class Beams:
    points: Array
    ends: Array
    EA: Array
    EI: Array
    hinged: Array
    """Members by their two ends."""
    held: Array
    """Nodes by x, y and rotation."""


@dataclass(frozen=True)
class Response:
    """One load case. Each curve is a polynomial for each element, in s from 0 to 1 along it."""

    displacements: Array
    reactions: Array
    owners: Array
    """The member of each element. A member's elements are equal, and in order."""
    curves: dict[str, Array]
    """N, V, M (sagging positive), the deflection v and its slope: coefficients by elements."""

    def extremes(self, name: str) -> tuple[Array, Array]:
        """The least and the greatest value of a curve in each member."""
        curve = self.curves[name][:, :, None]
        slope = polynomial.polyder(curve)
        bend = polynomial.polyder(slope)
        start = s = np.tile(np.linspace(0, 1, 9), (curve.shape[1], 1))
        for _ in range(5):  # Newton's method carries each sample to a nearby turning point
            rise, turn = (polynomial.polyval(s, part, tensor=False) for part in (slope, bend))
            s = np.clip(s - np.divide(rise, turn, np.zeros_like(s), where=turn != 0), 0, 1)
        values = polynomial.polyval(np.hstack([start, s]), curve, tensor=False)
        firsts = self._firsts
        return np.minimum.reduceat(values.min(1), firsts), np.maximum.reduceat(
            values.max(1), firsts
        )

    def peaks(self, name: str) -> Array:
        """The greatest size of a curve in each member."""
        return np.asarray(abs(np.array(self.extremes(name))).max(axis=0))

    def at_ends(self, name: str) -> tuple[Array, Array]:
        curve, firsts = self.curves[name], self._firsts
        return curve[0, firsts], curve.sum(axis=0)[np.append(firsts[1:], len(self.owners)) - 1]

    def along(self, name: str, member: int, shares: Array) -> Array:
        """A curve at shares of the member's length."""
        first, end = np.searchsorted(self.owners, [member, member + 1])
        places = np.asarray(shares) * (end - first)
        piece = np.minimum(places.astype(int), end - first - 1)
        curve = self.curves[name][:, first + piece]
        return np.asarray(polynomial.polyval(places - piece, curve, tensor=False))

    @property
    def _firsts(self) -> Array:
        return np.flatnonzero(np.diff(self.owners, prepend=-1))


class MechanismError(Exception):
    def __init__(self, node: int, way: int) -> None:
        super().__init__(node, way)
        self.node, self.way = node, way


class BucklingError(Exception):
    def __init__(self, factor: float) -> None:
        super().__init__(factor)
        self.factor = factor
        """The multiple of the loads that buckles the frame; 1 if they are just at that point."""


class CableError(Exception):
    """A member's tension swamps its bending stiffness."""

    def __init__(self, member: int) -> None:
        super().__init__(member)
        self.member = member


def first_order(beams: Beams, nodal: Array, spread: Array) -> Iterator[Response]:
    """`nodal` is (nodes, 3, cases); `spread` is (members, 2 ends, x and y, cases), per length."""
    mesh = _Mesh(beams, np.ones(len(beams.ends), np.intp), nodal, spread)
    none = np.zeros(len(beams.ends))
    solution = mesh.solve_unstressed()
    return (mesh.response(solution, none, case) for case in range(nodal.shape[-1]))


def second_order(beams: Beams, nodal: Array, spread: Array) -> Response:
    """One case, with equilibrium in the deflected shape. The loads have no axis of cases."""
    loads = nodal[..., None], spread[..., None]
    least, most = next(first_order(beams, *loads)).extremes("N")
    lengths, _ = lengths_and_directions(beams.points, beams.ends)
    kL = lengths * np.sqrt(np.maximum(-least, most) / beams.EI)
    varies = most - least > 1e-6 * np.maximum(-least, most)
    pieces = np.clip(np.ceil(kL / _FINEST_KL) + 1, np.where(varies, 24, 2), _MOST_PIECES)
    mesh = _Mesh(beams, pieces.astype(np.intp), *loads)
    axial = first = mesh.axial(mesh.solve_unstressed())
    softening = (lengths**2 / beams.EI)[mesh.owners]
    for _ in range(100):
        try:
            solution = mesh.solve(axial)
        except UnstableError:
            break
        used, axial = axial, mesh.axial(solution)
        if np.all(abs(axial - used) * softening <= 1e-7 * (1 + abs(axial) * softening)):
            if kL.max() > _MOST_PIECES:
                raise CableError(int(np.argmax(kL)))
            return mesh.response(solution, used, 0)
    raise BucklingError(mesh.buckling_factor(first))


class _Mesh:
    def __init__(self, beams: Beams, pieces: Array, nodal: Array, spread: Array) -> None:
        self._beams, nodes = beams, len(beams.points)
        self.owners = owners = np.repeat(np.arange(len(pieces)), pieces)
        place = np.arange(len(owners)) - (np.cumsum(pieces) - pieces)[owners]
        is_end = np.column_stack([place == 0, place == pieces[owners] - 1])
        inner = nodes + np.arange(len(owners)) - owners
        joints = np.where(is_end, beams.ends[owners], np.column_stack([inner - 1, inner]))
        dofs = 3 * joints[:, :, None] + np.arange(3)
        # A hinged end turns on a degree of freedom of its own.
        hinges, size = is_end & beams.hinged[owners], 3 * (nodes + len(owners) - len(pieces))
        dofs[hinges, 2] = size + np.arange(hinges.sum())
        self._dofs = dofs.reshape(-1, 6)

        lengths, directions = lengths_and_directions(beams.points, beams.ends)
        self._lengths = L = (lengths / pieces)[owners]
        cos, sin = directions[owners].T
        self._turn = turn = np.zeros((len(owners), 6, 6))
        for at in (0, 3):
            turn[:, at, at] = turn[:, at + 1, at + 1] = cos
            turn[:, at, at + 1], turn[:, at + 1, at], turn[:, at + 2, at + 2] = sin, -sin, 1
        self._arms = np.where([False, True, False, True], L[:, None], 1.0)

        share = (
            np.column_stack([place, place + 1])[:, :, None, None] / pieces[owners, None, None, None]
        )
        at_ends = spread[owners, :1] * (1 - share) + spread[owners, 1:] * share
        self._spread = np.einsum("eij,ekjc->eikc", turn[:, :2, :2], at_ends)
        self._shares = np.zeros((len(owners), 6, nodal.shape[-1]))
        self._shares[:, [0, 3]] = _SHARES_ALONG @ self._spread[:, 0]
        self._shares[:, _ACROSS] = self._arms[:, :, None] * (_SHARES_ACROSS @ self._spread[:, 1])
        self._shares *= L[:, None, None]
        self._loads = np.zeros((size + hinges.sum(), nodal.shape[-1]))
        self._loads[: 3 * nodes] = nodal.reshape(3 * nodes, -1)
        np.add.at(self._loads, self._dofs, turn.transpose(0, 2, 1) @ self._shares)

        # Where every member is hinged, the node's own rotation means nothing unless it is loaded.
        held = beams.held.copy()
        held[:, 2] |= ~np.isin(np.arange(nodes), beams.ends[~beams.hinged]) & ~nodal[:, 2].any(1)
        self._fixed = np.flatnonzero(held)

    def solve(self, axial: Array) -> Solution:
        matrices = self._turn.transpose(0, 2, 1) @ self._stiffness(axial) @ self._turn
        return solve([Elements(matrices, self._dofs)], self._loads, self._fixed)

    def solve_unstressed(self) -> Solution:
        try:
            return self.solve(np.zeros(len(self.owners)))
        except UnstableError as error:
            node, way = divmod(error.dof, 3)
            if node >= len(self._beams.points):  # name the nearer end of the member that it is in
                element, slot = np.argwhere(self._dofs == error.dof)[0]
                node, way = self._beams.ends[self.owners[element], slot // 3], slot % 3
            raise MechanismError(int(node), int(way)) from None

    def axial(self, solution: Solution) -> Array:
        """The mean tension in each element."""
        moved = self._moved(solution, 0)
        return np.asarray(self._beams.EA[self.owners] * (moved[:, 3] - moved[:, 0]) / self._lengths)

    def buckling_factor(self, axial: Array) -> float:
        low, high = 0.0, 1.0
        for _ in range(20):
            try:
                self.solve(axial * (middle := (low + high) / 2))
                low = middle
            except UnstableError:
                high = middle
        return high

    def response(self, solution: Solution, axial: Array, case: int) -> Response:
        moved, L, nodes = self._moved(solution, case), self._lengths, len(self._beams.points)
        forces = (self._stiffness(axial) @ moved[:, :, None])[:, :, 0] - self._shares[..., case]
        (p_a, p_b), (q_a, q_b) = self._spread[..., case].transpose(1, 2, 0)
        v = ((moved[:, _ACROSS] * self._arms) @ _CUBICS).T
        v += _BOWS.T @ np.array([q_a, q_b]) * L**4 / self._beams.EI[self.owners]
        M = axial * v
        M[0] = -forces[:, 2]
        M[1:4] += [forces[:, 1] * L, q_a * L**2 / 2, (q_b - q_a) * L**2 / 6]
        curves = {
            "N": np.array([-forces[:, 0], -p_a * L, (p_a - p_b) * L / 2]),
            "V": polynomial.polyder(M) / L,
            "M": M,
            "v": v,
            "slope": polynomial.polyder(v) / L,
        }
        displacements, reactions = (
            part[: 3 * nodes, case].reshape(nodes, 3)
            for part in (solution.displacements, solution.reactions)
        )
        return Response(displacements, reactions, self.owners, curves)

    def _moved(self, solution: Solution, case: int) -> Array:
        return np.asarray(
            np.einsum("eij,ej->ei", self._turn, solution.displacements[self._dofs, case])
        )

    def _stiffness(self, axial: Array) -> Array:
        L, beams = self._lengths[:, None, None], self._beams
        EA, EI = beams.EA[self.owners, None, None], beams.EI[self.owners, None, None]
        matrices = np.zeros_like(self._turn)
        matrices[:, ::3, ::3] = EA / L * np.array([[1, -1], [-1, 1]])
        across = EI / L**3 * _BENDING + axial[:, None, None] / L * _GEOMETRIC
        matrices[:, _ACROSS[:, None], _ACROSS] = (
            across * self._arms[:, :, None] * self._arms[:, None]
        )
        return matrices
