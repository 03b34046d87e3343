"""Free bodies, trusses, frames and axes: what must hold for any of them, and what is refused."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from tests.helpers import check, error, values, warning_codes
from tests.validation.members_statics import EI, EULER, PINNED, ROOF, UNIFORM, axial, beam

SEEDS = st.integers(0, 2**32 - 1)


def listed(numbers, unit=""):
    return f"[{', '.join(repr(float(number)) for number in numbers)}] {unit}"


def words(names):
    return "[" + ", ".join(f'"{name}"' for name in names) + "]"


def columns(prefix, rows, unit):
    pairs = zip("xyz", np.transpose(rows), strict=False)
    return ", ".join(f"{prefix}{axis}={listed(column, unit)}" for axis, column in pairs)


def random_truss(rng, axes):
    """Pinned feet, then each node tied to all before it, which makes it indeterminate."""
    points = rng.uniform(-500, 500, (axes + 3, axes))
    bars = [(a, b) for b in range(axes, len(points)) for a in range(b)]
    return points, bars, rng.uniform(-1e3, 1e3, points.shape), rng.uniform(20, 200, len(bars))


def solve_truss(points, bars, loads, areas):
    axes, names = points.shape[1], words(range(len(points)))
    fixed = words("xyz"[:axes] * (node < axes) for node in range(len(points)))
    found = values(f"""
        nodes = table(node={names}, {columns("", points, "mm")}, fixed={fixed})
        bars = table(member={words(range(len(bars)))}, node_a={words(a for a, _ in bars)},
                     node_b={words(b for _, b in bars)}, A={listed(areas, "mm^2")},
                     E={listed([70] * len(bars), "GPa")})
        T = truss(nodes, members=bars, loads=table(node={names}, {columns("F_", loads, "N")}))
    """)
    return np.array(found["T.forces"]), np.reshape(found["T.reactions"], (axes, axes))


@settings(max_examples=20)
@given(SEEDS, st.sampled_from([2, 3]))
def test_every_joint_of_a_truss_balances(seed, axes):
    points, bars, loads, areas = random_truss(np.random.default_rng(seed), axes)
    forces, reactions = solve_truss(points, bars, loads, areas)
    left = loads.copy()
    left[:axes] += reactions
    assert left.sum(axis=0) == pytest.approx(0, abs=1e-6 * abs(forces).max())
    for (a, b), force in zip(bars, forces, strict=True):
        pull = force * (points[b] - points[a]) / np.linalg.norm(points[b] - points[a])
        left[a], left[b] = left[a] + pull, left[b] - pull
    assert left == pytest.approx(0, abs=1e-6 * abs(forces).max())


@settings(max_examples=15)
@given(SEEDS, st.sampled_from([2, 3]))
def test_turning_a_truss_changes_no_member_force(seed, axes):
    rng = np.random.default_rng(seed)
    points, bars, loads, areas = random_truss(rng, axes)
    spin = rng.uniform(-3, 3, 3) * [axes == 3, axes == 3, 1]
    turn = Rotation.from_rotvec(spin).as_matrix()[:axes, :axes]
    before, _ = solve_truss(points, bars, loads, areas)
    after, _ = solve_truss(points @ turn + 700, bars, loads @ turn, areas)
    assert after == pytest.approx(before, abs=1e-6 * abs(before).max())


@settings(max_examples=15)
@given(SEEDS)
def test_a_frames_reactions_balance_its_loads(seed):
    rng = np.random.default_rng(seed)
    points = np.array([(0, 0), (0, 600), (900, 600), (900, 0)]) + rng.uniform(-200, 200, (4, 2))
    loads, couples = rng.uniform(-900, 900, (4, 2)), rng.uniform(-1e5, 1e5, 4)
    near, far = rng.uniform(-2, 2, (2, 3, 2))
    found = values(f"""
        nodes = table(node={words("ABCD")}, {columns("", points, "mm")},
                      fixed=["xyr", "", "", "xy"])
        members = table(member={words("123")}, node_a={words("ABC")}, node_b={words("BCD")},
                        hinged=["", "b", ""], E=[70, 70, 200] GPa, A=[400, 500, 300] mm^2,
                        I=[2e6, 3e6, 1e6] mm^4)
        loads = table(node={words("ABCD")}, {columns("F_", loads, "N")},
                      M_z={listed(couples, "Nmm")})
        spread = table(member={words("123")}, {columns("w_", near, "N/mm")},
                       w_x_b={listed(far[:, 0], "N/mm")}, w_y_b={listed(far[:, 1], "N/mm")})
        F = frame(nodes, members=members, loads=loads, distributed=spread)
    """)
    # A trapezoid of load is two triangles, each acting a third of the way along.
    spans = np.diff(points, axis=0)
    halves = np.linalg.norm(spans, axis=1, keepdims=True) / 2
    places = np.vstack([points, points[[0, 3]], *(points[:3] + spans * n / 3 for n in (1, 2))])
    forces = np.vstack(
        [loads, np.reshape(found["F.reactions"], (2, 2)), near * halves, far * halves]
    )
    moment = places[:, 0] @ forces[:, 1] - places[:, 1] @ forces[:, 0] + couples.sum()
    assert forces.sum(axis=0) == pytest.approx(0, abs=1e-5)
    assert moment + found["F.M_reaction"][0] == pytest.approx(0, abs=1e-2)
    assert found["F.M_b"][1] == 0


AXIS_STEPS = st.one_of(
    st.builds(
        'rotated({{}}, about="{}", angle={} deg)'.format,
        st.sampled_from("xyz"),
        st.integers(-360, 360),
    ),
    st.builds('swapped({{}}, pair="{}")'.format, st.sampled_from(["xy", "yz", "xz"])),
    st.builds("shifted({{}}, by=[{}, 20, -3] in)".format, st.integers(-99, 99)),
)


@settings(max_examples=20)
@given(st.lists(AXIS_STEPS, max_size=4), SEEDS)
def test_there_and_back_through_any_axes_changes_nothing(steps, seed):
    local = "axes(origin=[1, 2, 3] m, x_axis=[1, 2, 2], y_axis=[2, 1, -2] mm)"
    for step in steps:
        local = step.format(local)
    point, arm, force = np.random.default_rng(seed).uniform(-900, 900, (3, 3))
    moment = np.cross(arm, force)
    found = values(f"""
        local = {local}
        there = to_local(local, point={listed(point, "mm")}, force={listed(force, "N")},
                         moment={listed(moment, "N*mm")})
        back = to_global(local, point=there.p, force=there.F, moment=there.M)
        tip = to_local(local, point={listed(point + arm, "mm")})
    """)
    for name, start in (("p", point), ("F", force), ("M", moment)):
        assert found[f"back.{name}"] == pytest.approx(start, abs=1e-5)
    # In left-handed axes too, the moment is the arm's components crossed with the force's.
    local_arm = np.subtract(found["tip.p"], found["there.p"])
    assert found["there.M"] == pytest.approx(np.cross(local_arm, found["there.F"]), abs=1e-3)


def test_axes_transform_each_load_case():
    found = values("""
        L = table(case=["a", "b"], X=[1, 0] kN, Y=[0, 2] kN)
        R = to_local(rotated(axes(), about="z", angle=90 deg), force=[L.X, L.Y, 0])
        B = to_global(rotated(axes(), about="z", angle=90 deg), force=R.F)
    """)
    assert (found["R.F_x"], found["R.F_y"]) == ([0, 2000], [-1000, 0])
    assert found["B.F_y"] == [0, 2000]


NODES = "node,x [m],y [m],fixed\nA,0,0,xy\nB,6,0,y\nC,2.4,3,\n"
MEMBERS = "member,node_a,node_b\nAB,A,B\nAC,A,C\nBC,B,C\n"
FROM_FILES = 'T = truss(table("n.csv"), members=table("m.csv"), loads=table("l.csv"))\n'


def truss_files(loads, nodes=NODES, members=MEMBERS):
    return {"n.csv": nodes, "m.csv": members, "l.csv": loads}


def test_a_truss_reads_files_and_sums_the_rows_of_each_case():
    loads = "case,node,F_y [N],note\nup,C,1000,\ndown,C,-3400,half\ndown,C,-3400,half\n"
    code = FROM_FILES + 'tie = T.forces["AB"]\nMS = margin(4 kN, max(tie, 0))'
    results = check(code, truss_files(loads))
    assert results.values["n.tie"].value == pytest.approx([-480, 3264])
    assert results.margins[0].case == "down"


def test_an_unloaded_member_has_exactly_no_force():
    nodes = NODES + "D,1.7,0,\n"
    members = MEMBERS.replace("AB,A,B", "AD,A,D\nDB,D,B\nDC,D,C")
    files = truss_files("node,F_y [N]\nC,-6800\n", nodes, members)
    assert values(FROM_FILES + 'P = T.forces["DC"]', files)["P"] == 0


@pytest.mark.parametrize(
    ("loads", "words"),
    [
        ("node,Fy [N],F_x [N]\nC,1,1\n", "`Fy` is not read"),
        ("node,F_x [N],P [N]\nC,1,1\n", "would be left out"),
        ("node,F_x [N],M_z [N*m]\nC,1,1\n", "would be left out"),
        ("LC,node,F_x [N]\n1,C,1\n2,C,1\n", "`LC` is not read"),
        ("Load case,node,F_x [N]\na,C,1\nb,C,1\n", "is not read"),
        ("case,node,F_x [N]\na,C,1\n,C,1\n", "`case` is blank"),
        ("node,F_x\nC,1\n", "must be a force"),
        ("node,F_x [N]\nQ,1\n", "no node `Q`"),
        ("node,F_z [N]\nC,1\n", "cannot carry `F_z`"),
        ("node,remark\nC,heavy\n", "no column of loads"),
    ],
)
def test_no_load_is_dropped_quietly(loads, words):
    assert words in error(FROM_FILES, truss_files(loads)).message


STRAIGHT = """
nodes = table(node=["A", "B", "C"], x=[0, 1, 2] m, y=[0.3, 0.30000000000000004, 0.3] m,
              fixed=["xy", "", "xy"])
members = table(member=["AB", "BC"], node_a=["A", "B"], node_b=["B", "C"])
T = truss(nodes, members=members, loads=table(node=["B"], F_y=[1] N))
"""
TIP = 'loads=table(node=["B"], F_y=[-1] N)'


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (ROOF.replace('"xy", "y"', '"xy", ""'), "mechanism: node"),
        (STRAIGHT, "node `B` can move along y"),
        (ROOF.replace('"xy", "y"', '"xy", "xy"'), "indeterminate"),
        (ROOF.replace('"xy", "y"', '"pin", "y"'), "`fixed` cannot be `pin`"),
        (ROOF.replace('["B", "C", "C"]', '["A", "C", "C"]'), "no length"),
        (ROOF.replace('"AC", "BC"', '"AC", "AC"'), "`AC` comes twice"),
        (ROOF.replace("y=[0, 0, 3] m, ", ""), "no column `y`"),
        (beam(("xy", "", ""), TIP), "mechanism"),
        (beam(PINNED, TIP, ("b", "")), "mechanism"),
        (beam(PINNED, TIP).replace("hinged", "pinned"), "`pinned` is not read"),
        (beam(PINNED, "second_order=true"), "no loads"),
        (beam(PINNED, axial(-1.001 * EULER)), "buckles at about 0.999 times"),
        (beam(PINNED, axial(-4.5 * EULER)), "buckles at about 0.222 times"),
        (beam(("xyr", "", "yr"), axial(-4.01 * EULER)), "buckles at about 0.998 times"),
        (beam(("xyr", "", ""), axial(-0.26 * EULER)), "buckles at about 0.962 times"),
        (beam(PINNED, axial(1e5 * EULER)), "cable"),
        ("A = axes(x_axis=[1, 0, 0], y_axis=[0.02, 1, 0])", "meet at 88.85°"),
        ("A = axes(x_axis=[0, 0, 0])", "no direction"),
        ("A = axes(origin=[1, 2] mm)", "list of three"),
        ('A = axes(x_axis="x")', "list of three"),
        ("A = to_local(3, point=[1, 2, 3] mm)", "must be a set of axes"),
        ("A = to_local(axes())", "nothing to transform"),
        ("B = free_body(table(F_x=[1, -1] N))", "no points"),
    ],
)
def test_refusals(code, words):
    assert words in error(code).message


def test_second_order_solves_each_case_apart_and_names_the_one_that_buckles():
    loads = 'second_order=true, loads=table(case=["a", "b"], node=["B", "B"], F_x=[0, {}] N), '
    found = values(beam(PINNED, loads.format(-EULER / 2) + UNIFORM) + "M = max(F.M_max)")
    assert found["M"] == pytest.approx([250e3, 250e3 * 2.0299], rel=1e-4)
    assert error(beam(PINNED, loads.format(-2 * EULER) + UNIFORM)).message.endswith("in b")


def test_a_column_buckles_under_its_own_weight_at_greenhills_load():
    weight = 2 * 7.837 * EI / 1000**3
    spread = f'distributed=table(member=["AM", "MB"], w_x=[{-weight}, {-weight}] N/mm)'
    assert "0.5 times" in error(beam(("xyr", "", ""), f"second_order=true, {spread}")).message


def test_two_tables_of_loads_must_have_the_same_cases():
    loads = """loads=table(case=["a"], node=["M"], F_y=[1] N),
               distributed=table(case=["A"], member=["AM"], w_y=[1] N/mm)"""
    assert "the cases differ" in error(beam(PINNED, loads)).message


@pytest.mark.parametrize(("rise", "codes"), [(300, []), (5, ["large-deflection"])])
def test_a_nearly_flat_truss_warns(rise, codes):
    code = f"""
        nodes = table(node=["A", "B", "C"], x=[0, 1000, 2000] mm, y=[0, {rise}, 0] mm,
                      fixed=["xy", "", "xy"])
        bars = table(member=["1", "2"], node_a=["A", "C"], node_b="B", A=100 mm^2, E=71 GPa)
        T = truss(nodes, members=bars, loads=table(node=["B"], F_y=-1 kN))
    """
    assert warning_codes(code) == codes


def test_a_frame_warns_of_large_slopes():
    code = beam(("xyr", "", ""), 'loads=table(node=["B"], F_y=[-3] kN)')
    assert warning_codes(code) == ["large-deflection"]


@pytest.mark.parametrize(
    ("forces", "status"),
    [
        ("x=[0, 1, 2] m, F_y=[500, -1000, 500.4] N", 0),
        ("x=[0, 1, 2] m, F_y=[500, -1002, 500] N", 1),
        ("x=[0, 2] m, F_y=[500, -500] N", 1),
        ("x=[0, 2] m, F_y=[500, -500] N, M_z=[0, 1] kN*m", 0),
        # Far from the origin the moments' terms are huge, and would hide this couple.
        ("x=[9000, 9001] m, F_y=[500, -500] N", 1),
        ("x=[0.1, 0.1, 0.1] m, y=[0.7, 0.7, 0.7] m, F_x=[1, 2, -3] N", 0),
        ('case=["a", "b", "a", "b"], x=[0, 0, 0, 0] m, F_x=[1, -1, -1, 1] N', 0),
        ('case=["a", "b"], x=[0, 0] m, F_x=[1, -1] N', 1),
    ],
)
def test_a_free_body_fails_like_a_requirement(forces, status):
    assert check(f"B = free_body(table({forces}))").status == status


def test_a_free_body_gives_its_sums_and_can_be_waived():
    forces = "table(x=[0, 2] m, y=[0, 0] m, z=[0, 4] m, F_x=[0, 10] N, F_y=[0, 3] N)"
    results = check(f'B = free_body({forces}, waiver="The rest is inertia")')
    sums = [results.values[f"n.B.{name}"].value for name in ("F_x", "F_y", "M_x", "M_y", "M_z")]
    assert (results.status, sums) == (0, [10, 3, -6000, 20000, 3000])
