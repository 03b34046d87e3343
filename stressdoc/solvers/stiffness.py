"""Sparse assembly and solution of K u = F, for every solver that uses the stiffness method."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

# With K scaled to a unit diagonal, round-off leaves a mechanism an eigenvalue near 1e-16. Above
# this floor a sound structure still solves to about three figures or better.
_LEAST_STIFFNESS = 1e-13
_SHIFT = 1e-14
_ITERATIONS = 4


@dataclass(frozen=True)
class Elements:
    """A batch of elements that each have the same number of degrees of freedom."""

    matrices: Floats
    """Symmetric, in global axes. Shape (elements, n, n)."""
    dofs: Indices
    """Shape (elements, n), counted from 0."""


@dataclass(frozen=True)
class Solution:
    """Both arrays have the shape of the loads."""

    displacements: Floats
    reactions: Floats
    """The force of each support or tie on the structure. Zero at any other degree of freedom."""


class UnstableError(Exception):
    """The stiffness matrix is not positive definite: a mechanism, or a load past buckling."""

    def __init__(self, dof: int) -> None:
        super().__init__(f"nothing holds degree of freedom {dof}")
        self.dof = dof
        """One that takes a large part in the unrestrained motion."""


def solve(
    elements: Sequence[Elements],
    loads: ArrayLike,
    fixed: ArrayLike = (),
    tied: Sequence[ArrayLike] = (),
) -> Solution:
    """Solve for `loads` of shape (dofs,) or (dofs, cases), in any consistent units.

    `fixed` lists degrees of freedom that stay at zero. Each group in `tied` moves as one, under
    the sum of its loads. Raises `UnstableError`, or `OverflowError` for numbers out of range.
    """
    forces = np.asarray(loads, dtype=float)
    columns = forces.reshape(len(forces), -1)
    stiffness = _assemble(elements, len(forces))
    if not (np.isfinite(stiffness.data).all() and np.isfinite(forces).all()):
        raise OverflowError("a stiffness or a load is not finite")
    spread, constrained = _unknowns(len(forces), fixed, tied)
    displacements = np.zeros_like(columns)
    if spread.shape[1]:
        try:
            unknowns = _solve_definite(spread.T @ stiffness @ spread, spread.T @ columns)
        except UnstableError as error:
            raise UnstableError(int(spread[:, [error.dof]].nonzero()[0].min())) from None
        displacements = spread @ unknowns
    if not np.isfinite(displacements).all():
        raise OverflowError("a displacement is not finite")
    reactions = np.where(constrained[:, None], stiffness @ displacements - columns, 0.0)
    return Solution(displacements.reshape(forces.shape), reactions.reshape(forces.shape))


def _assemble(elements: Sequence[Elements], size: int) -> Any:
    from scipy import sparse

    total = sparse.csc_array((size, size))
    for batch in elements:
        if len(batch.dofs):
            rows, columns = np.broadcast_arrays(batch.dofs[:, :, None], batch.dofs[:, None, :])
            entries = (np.ravel(batch.matrices), (rows.ravel(), columns.ravel()))
            total = total + sparse.csc_array(entries, shape=(size, size))
    return total


def _unknowns(
    size: int, fixed: ArrayLike, tied: Sequence[ArrayLike]
) -> tuple[Any, NDArray[np.bool_]]:
    """The matrix that spreads the unknowns over the degrees of freedom, and which are bound."""
    from scipy import sparse
    from scipy.sparse.csgraph import connected_components

    held = np.asarray(fixed, dtype=np.intp).ravel()
    groups = [np.asarray(group, dtype=np.intp).ravel() for group in tied]
    first = np.concatenate([held, *(group[:-1] for group in groups)])
    second = np.concatenate([held, *(group[1:] for group in groups)])
    links = sparse.csr_array((np.ones(len(first)), (first, second)), shape=(size, size))
    _, owner = connected_components(links, directed=False)
    moving = np.flatnonzero(~np.isin(owner, owner[held]))
    owners, unknown = np.unique(owner[moving], return_inverse=True)
    spread = sparse.csc_array((np.ones(len(moving)), (moving, unknown)), shape=(size, len(owners)))
    constrained = np.zeros(size, dtype=bool)
    constrained[first] = constrained[second] = True
    return spread, constrained


def _solve_definite(matrix: Any, loads: Floats) -> Floats:
    from scipy import sparse

    diagonal = matrix.diagonal()
    if diagonal.min() <= 0:
        raise UnstableError(int(np.argmin(diagonal)))
    # A unit diagonal makes translations and rotations comparable, whatever their units.
    scale = sparse.diags_array(diagonal**-0.5)
    scaled = (scale @ matrix @ scale).tocsc()
    factors = _factorise(scaled)
    if factors is None:
        raise UnstableError(_moving_dof(scaled))
    # Pivots alone can miss a mechanism: round-off may leave a large model's last one sizeable.
    mode = _softest_mode(factors)
    if not mode @ (scaled @ mode) > _LEAST_STIFFNESS:
        raise UnstableError(_largest(mode))
    right = scale @ loads
    solution = factors.solve(right)
    solution += factors.solve(right - scaled @ solution)
    return np.asarray(scale @ solution)


def _factorise(matrix: Any) -> Any:
    """Factors with every pivot on the diagonal, or None unless the matrix is positive definite."""
    from scipy.sparse.linalg import splu

    try:
        factors = splu(
            matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
        )
    except RuntimeError:
        return None
    on_diagonal = np.array_equal(factors.perm_r, factors.perm_c)
    return factors if on_diagonal and (factors.U.diagonal() > 0).all() else None


def _moving_dof(matrix: Any) -> int:
    """Stiffen the matrix just enough to factorise it; its softest mode is then the unstable one."""
    from scipy import sparse

    identity, shift = sparse.eye_array(matrix.shape[0], format="csc"), _SHIFT
    while np.isfinite(shift):
        if (factors := _factorise(matrix + shift * identity)) is not None:
            return _largest(_softest_mode(factors))
        shift *= 10
    raise OverflowError("a stiffness is not finite")


def _softest_mode(factors: Any) -> Floats:
    """By inverse iteration, from a fixed start so that the same model names the same node."""
    mode: Floats = np.random.default_rng(0).uniform(0.5, 1.5, factors.shape[0])
    for _ in range(_ITERATIONS):
        mode = factors.solve(mode)
        mode /= np.abs(mode).max()
    return mode / np.linalg.norm(mode)


def _largest(mode: Floats) -> int:
    return int(np.argmax(np.round(np.abs(mode) / np.abs(mode).max(), 6)))
