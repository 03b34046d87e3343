"""What holds for any joint: units and load cases change nothing, and loads are in equilibrium."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stressdoc.solvers.joints import SOLVERS
from tests.helpers import check, values
from tests.test_joints import ARGUMENTS, call

LBF, INCH = 4.4482216152605, 25.4
# Each unit of the standard calls: its size in a US unit, and that unit.
IN_US_UNITS = {
    "mm": (1 / INCH, "in"),
    "in": (1000, "mil"),
    "N": (1 / LBF, "lbf"),
    "kN": (1 / LBF, "kip"),
    "ksi": (1000, "psi"),
    "MPa": (INCH**2 / LBF, "psi"),
    "GPa": (INCH**2 / LBF, "ksi"),
    "N*m": (1000 / LBF / INCH, "lbf*in"),
    "N/mm^3": (INCH**3 / LBF, "lbf/in^3"),
    "K": (1.8, "delta_degF"),
    "/K": (1 / 1.8, "/degF"),
}
each_solver = pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: solver.name)
sizes = st.floats(0.2, 5)
loads = st.integers(-1000, 1000)


def quantities(solver, options=""):
    arguments = f"{ARGUMENTS[solver]}; {options}".split("; ")
    pairs = (re.fullmatch(r"(\w+)=(\d\S*|\[.*\]) (\S+)", argument) for argument in arguments)
    return [pair.groups() for pair in pairs if pair]


def numeric_results(solver, found):
    names = [f"X.{result.name}" for result in solver.results if result.name != "mode"]
    return {name: found[name] for name in names if name in found}


@each_solver
@settings(max_examples=6)
@given(factors=st.lists(st.floats(0.99, 1.01), min_size=12, max_size=12))
def test_si_and_us_units_give_the_same_answer(solver, factors):
    si, us = [], []
    for (name, number, unit), factor in zip(quantities(solver.name), factors, strict=False):
        size, other = IN_US_UNITS[unit]
        si.append(f"{name}={factor} * {number} {unit}")
        us.append(f"{name}={factor * size} * {number} {other}")
    first = check(call(solver.name, "; ".join(si))).values
    results = numeric_results(solver, {name.removeprefix("n."): v for name, v in first.items()})
    back = [
        f"y{at} = {name} -> {result.unit}".removesuffix(" -> ")
        for at, (name, result) in enumerate(results.items())
    ]
    code = "\n".join([call(solver.name, "; ".join(us)), *back])
    second = values(code, settings='units = "US"')
    assert results
    for at, result in enumerate(results.values()):
        assert second[f"y{at}"] == pytest.approx(result.value, rel=1e-9)


OPTIONS = {
    "rivet": "planes=2; t_outer=3 mm; e=10 mm; D=4.8 mm",
    "tested_fastener": 'fastener="HL18"; t=0.125 in',
    "lap_joint": "rows=4; stiffness_ratio=20 %",
    "bolt_group": "areas=[10, 30] mm^2; F_x=2 kN",
    "bolt_slip": "F_r=1 kN; M_n=5 N*m",
    "thermal_joint": "pitch=12.5 mm; dT_1_end=20 K",
}


@each_solver
def test_any_input_may_vary_by_case_and_each_case_is_as_if_alone(solver):
    options = OPTIONS.get(solver.name, "")
    for name, number, unit in quantities(solver.name, options):
        if number.startswith("["):
            continue
        table = f'cases = table(case=["A", "B"], x=[{number}, {float(number) * 1.0005}] {unit})\n'
        one_case = call(solver.name, f'{options}; {name}=cases.x["B"]')
        alone = numeric_results(solver, values(table + one_case))
        together = values(table + call(solver.name, f"{options}; {name}=cases.x"))
        for result, expected in alone.items():
            found = np.array(together[result])
            found = found[..., 1] if found.ndim > np.ndim(expected) else found
            assert found == pytest.approx(expected), (name, result)


def ladder(stiffnesses, upper, lower, P):
    """Two strips with a spring at each node. A rod is as stiff as its entry, in N/mm."""
    count = len(stiffnesses)
    starts = [*range(1, count), *range(count + 1, 2 * count)]
    return f"""
        rods = table(node_a={starts}, node_b={[start + 1 for start in starts]},
                     L={[1] * len(starts)} mm, A={[*upper, *lower]} mm^2)
        springs = table(node_a={[*range(1, count + 1)]}, K={stiffnesses} N/mm,
                        node_b={[*range(count + 1, 2 * count + 1)]})
        X = spring_model(rods=rods, springs=springs, E=1 MPa, fixed=[1], pulled=[{2 * count}],
                         P={P} N)
    """


@given(rows=st.lists(st.tuples(sizes, sizes, sizes), min_size=2, max_size=9), P=loads)
def test_spring_loads_sum_to_the_applied_load(rows, P):
    stiffnesses, upper, lower = map(list, zip(*rows, strict=True))
    found = values(ladder(stiffnesses, upper[1:], lower[1:], P))
    assert sum(found["X.spring_loads"]) == pytest.approx(P)
    assert found["X.reactions"] == pytest.approx([-P])
    members = zip(found["X.rod_loads"], upper[1:] + lower[1:], strict=True)
    members = [*members, *zip(found["X.spring_loads"], stiffnesses, strict=True)]
    assert sum(load**2 / K for load, K in members) == pytest.approx(P * found["X.u"])


@given(rows=st.integers(2, 12), ratio=st.floats(0.001, 100))
def test_lap_joint_shares_are_those_of_a_spring_model(rows, ratio):
    model = values(ladder([ratio] * rows, [1] * (rows - 1), [1] * (rows - 1), 1))
    joint = values(call("lap_joint", f"rows={rows}; stiffness_ratio={ratio}"))
    assert joint["X.shares"] == pytest.approx(model["X.spring_loads"], abs=1e-9)
    assert joint["X.P_fasteners"] == pytest.approx(16000 / max(model["X.spring_loads"]))


@given(
    bolts=st.dictionaries(st.tuples(loads, loads), sizes, min_size=2, max_size=8),
    applied=st.tuples(loads, loads, loads),
)
def test_bolt_loads_balance_the_applied_load_as_a_rigid_plate_shares_it(bolts, applied):
    (x, y), areas = np.array(list(bolts)).T, np.array(list(bolts.values()))
    F_x, F_y, M = applied
    found = values(f"""
        X = bolt_group(x={x.tolist()} mm, y={y.tolist()} mm, areas={areas.tolist()} mm^2,
                       F_x={F_x} N, F_y={F_y} N, M={M} N*m)
    """)
    totals = [found[f"X.Sigma_{name}"] for name in "xyM"]
    assert totals == pytest.approx([F_x, F_y, 1000 * M], abs=1e-3)
    # A plate on springs, solved about the origin.
    motion = np.array([[[1, 0, -b], [0, 1, a]] for a, b in bolts], float)
    moment = 1000 * M + (areas @ x * F_y - areas @ y * F_x) / areas.sum()
    shift = np.linalg.solve(np.einsum("n,nij,nik", areas, motion, motion), [F_x, F_y, moment])
    expected = areas * np.linalg.norm(motion @ shift, axis=1)
    assert found["X.loads"] == pytest.approx(expected, rel=1e-6, abs=1e-3)
    assert found["X.P_max"] == pytest.approx(expected.max(), rel=1e-6, abs=1e-3)


def by_elements(restraint, K, rises, spans, P, count=200):
    """The standard joint as rods and springs: the shear at each node, and the force in plate 1."""
    (T_1, T_1_end, T_1_wall, T_2, T_2_end, T_2_wall), nodes = rises, count + 1
    matrix, forces, step = np.zeros((2 * nodes, 2 * nodes)), np.zeros(2 * nodes), 25 / count
    pair, middles = np.array([[1, -1], [-1, 1]]), (np.arange(count) + 0.5) / count
    plates = (0, 72e3 * 2 * 20, 23e-6, T_1, T_1_end), (nodes, 110e3 * 1.5 * 20, 9e-6, T_2, T_2_end)
    for first, EA, alpha, start, end in plates:
        for a, rise in enumerate(start + (end - start) * middles, first):
            matrix[a : a + 2, a : a + 2] += EA / step * pair
            forces[a : a + 2] += EA * alpha * rise * np.array([-1, 1])
    for a in range(nodes):
        share = 0.5 if a in (0, count) else 1
        matrix[np.ix_([a, a + nodes], [a, a + nodes])] += K * 20 * step * share * pair
    if restraint == "free":
        forces[count] += P
        matrix[nodes, nodes] += 1e6
    else:
        node, side, start = (-1, -1, T_2_end) if restraint == "one" else (nodes, 1, T_2)
        thrust = plates[0][1] * 23e-6 * (T_1_end + T_1_wall) / 2
        matrix[count, count] += plates[0][1] / spans[0]
        matrix[node, node] += plates[1][1] / spans[1]
        forces[count] -= thrust
        forces[node] += side * plates[1][1] * 9e-6 * (start + T_2_wall) / 2
    u = np.linalg.solve(matrix, forces)
    force = P if restraint == "free" else -plates[0][1] / spans[0] * u[count] - thrust
    return K * (u[:nodes] - u[nodes:]), force


@settings(max_examples=24)
@given(
    restraint=st.sampled_from(["free", "both", "one"]),
    K=st.floats(1, 3000),
    rises=st.lists(st.integers(-90, 90), min_size=6, max_size=6),
    spans=st.tuples(st.integers(5, 200), st.integers(5, 200)),
    P=loads,
)
def test_a_thermal_joint_agrees_with_finite_elements(restraint, K, rises, spans, P):
    names = [f"dT_{plate}{place}" for plate in "12" for place in ("", "_end", "_wall")]
    changes = [f"{name}={rise} K" for name, rise in zip(names, rises, strict=True)]
    if restraint == "free":
        changes = [change for change in changes if "wall" not in change] + [f"P={P} N"]
    else:
        changes += [f'restraint="{restraint}"', f"l_1={spans[0]} mm", f"l_2={spans[1]} mm"]
    found = values(call("thermal_joint", "; ".join([*changes, f"K={K} N/mm^3", "pitch=5 mm"])))
    tau, force = by_elements(restraint, K, rises, spans, P)
    peak = np.abs(tau).max()
    stresses = [found[f"X.tau_{name}"] for name in ("0", "l", "max")]
    assert stresses == pytest.approx([tau[0], tau[-1], peak], abs=1e-3 * peak + 1e-9)
    assert found["X.P"] == pytest.approx(force, rel=1e-3, abs=0.1)
    rivets = (20 * 25 / 200 * (tau[1:] + tau[:-1]) / 2).reshape(5, -1).sum(axis=1)
    assert found["X.rivet_loads"] == pytest.approx(rivets, abs=0.1 * peak + 1e-9)
    assert sum(found["X.rivet_loads"]) == pytest.approx(found["X.P"], abs=1e-6)


def test_shear_that_peaks_inside_the_overlap_is_found():
    changes = "dT_1=14 K; dT_1_end=-14 K; dT_2=0 K; K=3000 N/mm^3; P=700 N"
    found = values(call("thermal_joint", changes))
    tau, _ = by_elements("free", 3000, [14, -14, 0, 0, 0, 0], (), 700)
    assert np.abs(tau).max() > 1.1 * max(abs(tau[0]), abs(tau[-1]))
    assert found["X.tau_max"] == pytest.approx(np.abs(tau).max(), rel=1e-3)


@pytest.mark.parametrize("length", [7200, 7.2e7])
def test_a_very_long_overlap_stays_finite(length):
    found = values(call("thermal_joint", f"l={length} mm; pitch={length / 4} mm"))
    assert found["X.C"] * length > 1000
    assert found["X.tau_max"] == pytest.approx(1500 * 14e-6 * 80 / found["X.C"])
    end_load = found["X.tau_max"] * 20 / found["X.C"]
    assert found["X.rivet_loads"] == pytest.approx([-end_load, 0, 0, end_load])
