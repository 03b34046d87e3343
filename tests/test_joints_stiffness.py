import numpy as np
import pytest

from stressdoc.solvers.stiffness import Elements, UnstableError, solve


def springs(stiffnesses, pairs):
    matrices = np.multiply.outer(np.asarray(stiffnesses, float), [[1, -1], [-1, 1]])
    return Elements(matrices, np.asarray(pairs))


def beam(count, length, rigidity, compression=0.0):
    h = length / count
    scale = np.outer([1, h, 1, h], [1, h, 1, h])
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    softening = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]])
    matrix = scale * (rigidity / h**3 * bending - compression / (30 * h) * softening)
    return Elements(np.tile(matrix, (count, 1, 1)), 2 * np.arange(count)[:, None] + np.arange(4))


def test_tied_springs_share_each_load_case_by_stiffness():
    loads = [[0, 0], [8, -4], [0, 0]]
    found = solve([springs([1, 3], [[0, 1], [0, 2]])], loads, fixed=[0], tied=[[1, 2]])
    assert found.displacements == pytest.approx(np.array([[0, 0], [2, -1], [2, -1]]))
    assert found.reactions == pytest.approx(np.array([[-8, 4], [-6, 3], [6, -3]]))


def test_a_load_on_a_support_goes_straight_into_it():
    found = solve([springs([1], [[0, 1]])], [5, 2], fixed=[0, 1])
    assert list(found.reactions) == [-5, -2]


@pytest.mark.parametrize("length", [1e-3, 1, 1e6])
def test_a_fine_cantilever_solves_in_any_units(length):
    loads = np.zeros(602)
    loads[600] = 1
    found = solve([beam(300, length, 7.0)], loads, fixed=[0, 1])
    assert found.displacements[600] == pytest.approx(length**3 / 21, rel=1e-4)


@pytest.mark.parametrize("count", [1, 7, 300, 3000])
@pytest.mark.parametrize("length", [1e-3, 1234.5])
def test_a_beam_on_one_pin_is_a_mechanism(count, length):
    with pytest.raises(UnstableError):
        solve([beam(count, length, 7.3)], np.zeros(2 * count + 2), fixed=[0])


@pytest.mark.parametrize("seed", range(10))
def test_a_floating_part_is_named_despite_round_off(seed):
    pairs = [[i, i + 1] for i in range(199) if i != 149]
    stiffnesses = 10 ** np.random.default_rng(seed).uniform(0, 6, len(pairs))
    with pytest.raises(UnstableError) as raised:
        solve([springs(stiffnesses, pairs)], np.zeros(200), fixed=[0])
    assert raised.value.dof >= 150


@pytest.mark.parametrize("factor", [1.001, 3.9, 4.5, 50])
def test_a_column_is_unstable_past_its_euler_load(factor):
    solve([beam(20, 1, 1, 0.999 * np.pi**2)], np.ones(42), fixed=[0, 40])
    with pytest.raises(UnstableError):
        solve([beam(20, 1, 1, factor * np.pi**2)], np.ones(42), fixed=[0, 40])
