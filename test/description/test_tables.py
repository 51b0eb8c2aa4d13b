import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.description import load_robot, recover_table
from robot_kinematics.description.tables.reader import read_table
from robot_kinematics.description.text.numbers import ANGLE_UNITS, parse_quantity
from robot_kinematics.description.text.yaml_tree import parse_yaml
from support.descriptions import LIMIT, assert_same_arm, joint, urdf
from support.robots import random_configurations, real_arm, real_names

CONVENTIONS = ["classic", "modified", "sheth"]
PUMA = """
convention: classic
length_unit: mm
joints:
  - {alpha: -pi/2}
  - {a: 432, d: 149.5}
  - {alpha: 90 deg}
  - {alpha: -90°, d: 0.432 m}
  - {alpha: π/2}
  - {d: 56.5}
"""
RX90 = """
convention: modified
angle_unit: deg
joints: [{}, {alpha: 90}, {a: 0.45}, {alpha: -90, d: 45e-2}, {alpha: pi/2}, {alpha: -90}]
"""
SCARA = """
convention: modified
joints: [{}, {a: 0.4}, {a: 0.3}, {type: prismatic, lower: -0.2, upper: 0}]
"""


def one_row(row, convention="classic"):
    return f"convention: {convention}\njoints:\n  - {{{row}}}\n"


@pytest.mark.parametrize(
    ("table", "name", "tip"),
    [(PUMA, "puma560", "tool0"), (RX90, "rx90", "link_6"), (SCARA, "scara", "link_4")],
)
def test_the_textbooks_tables_give_the_bundled_arms(table, name, tip):
    arm = rk.load_arm(name, "base", tip)
    q = random_configurations(arm, 20)
    assert_allclose(rk.load_arm(table).fk(q), arm.fk(q), atol=1e-14)


@pytest.mark.parametrize(
    ("table", "convention", "name", "tip"),
    [(PUMA, "classic", "puma560", "tool0"), (RX90, "modified", "rx90", "link_6")],
)
def test_recovery_finds_the_textbooks_numbers(table, convention, name, tip):
    recovered = recover_table(rk.load_arm(name, "base", tip), convention)
    expected = [dict(row.parameters) for row in read_table(parse_yaml(table), name).rows]
    if name == "puma560":
        # Between parallel axes the normal may lie anywhere; recovery puts it at d = 0.
        expected[1]["d"], expected[2]["d"] = 0.0, 0.1495
    for row, parameters in zip(recovered.rows, expected, strict=True):
        assert row.parameters == pytest.approx(parameters, abs=1e-14)
    assert_allclose([recovered.base, recovered.tool], [np.eye(4)] * 2, atol=1e-14)


@pytest.mark.parametrize(
    "text", ["pi/2", "PI / 2", "π/2", "0.5pi", "2*pi/4", "90 deg", "90°", "90degrees", "pi/2 rad"]
)
def test_angles_as_people_type_them(text):
    for unit in (1.0, math.pi / 180):
        assert parse_quantity(text, ANGLE_UNITS, unit) == pytest.approx(math.pi / 2)
        assert parse_quantity(f"−{text}", ANGLE_UNITS, unit) == pytest.approx(-math.pi / 2)


def test_sheths_link_is_the_closed_form():
    a, b, c, angles = 0.3, 0.2, 0.1, (0.4, 0.5, 0.6)
    (ca, cb, cg), (sa, sb, sg) = np.cos(angles), np.sin(angles)
    expected = [
        [cb * cg - ca * sb * sg, -sb * cg - ca * cb * sg, sa * sg, a * cg + b * sa * sg],
        [cb * sg + ca * sb * cg, -sb * sg + ca * cb * cg, -sa * cg, a * sg - b * sa * cg],
        [sa * sb, sa * cb, ca, c + b * ca],
        [0, 0, 0, 1],
    ]
    arm = rk.load_arm(one_row("a: .3, b: .2, c: .1, alpha: .4, beta: .5, gamma: .6", "sheth"))
    assert_allclose(arm.fk([0.7]), rk.pose(rpy=(0, 0, 0.7)) @ expected, atol=1e-15)


def test_a_ternary_link_carries_two_branches():
    table = one_row("a: 1", "sheth") + "  - {type: fixed, parent: link_1, a: 2, gamma: pi/2}\n"
    poses = rk.load_arm(table).link_poses([math.pi / 2])
    assert_allclose(poses["frame_1"][:3, 3], [0, 1, 0], atol=1e-15)
    assert_allclose(poses["frame_2"][:3, 3], [-2, 0, 0], atol=1e-15)


@pytest.mark.parametrize(
    ("row", "q", "position", "yaw"),
    [
        ("type: screw, lead: 20 mm", [math.pi], (0, 0, 0.01), math.pi),
        ("type: cylindrical, slide: {lower: 0, upper: 1}", [0.3, 0.2], (0, 0, 0.2), 0.3),
        ("type: gear, radii: [0.2, 0.1]", [math.pi / 2], (0, 0.3, 0), 1.5 * math.pi),
        ("type: gear, radii: [-0.3, 0.1]", [math.pi / 2], (0, -0.2, 0), -math.pi),
    ],
)
def test_pairs_move_as_their_closed_forms_in_the_table_and_in_its_urdf(row, q, position, yaw):
    arm = rk.load_arm(one_row(row, "sheth"))
    assert_allclose(arm.fk(q), rk.pose(position, rpy=(0, 0, yaw)), atol=1e-15)
    assert_same_arm(arm, rk.load_arm(arm.robot.urdf))


def test_pinocchio_reads_an_exported_table_with_its_inertia():
    pinocchio = pytest.importorskip("pinocchio")
    body = "mass: 2, center: [-0.1, 0, 0], inertia: [0.1, 0, 0, 0.2, 0, 0.25]"
    arm = rk.load_arm(one_row(f"a: 0.5, alpha: pi/2, d: 0.1, lower: -1, upper: 1, {body}"))
    model = pinocchio.buildModelFromXML(arm.robot.urdf)
    data, q = model.createData(), np.array([0.3])
    pinocchio.framesForwardKinematics(model, data, q)
    assert_allclose(data.oMf[model.getFrameId("tool0")].homogeneous, arm.fk(q), atol=1e-15)
    assert_allclose(pinocchio.crba(model, data, q), 0.2 + 2 * 0.4**2)


def test_names_stay_text_in_urdf_and_yaml():
    name = '<a href="x">&: #é, {no}'
    arm = rk.load_arm(one_row(f"name: '{name}'"))
    for text in (arm.robot.urdf, recover_table(arm).to_yaml()):
        assert list(rk.load_arm(text).joint_names) == [name]


@pytest.mark.parametrize("convention", CONVENTIONS)
@pytest.mark.parametrize("name", real_names())
def test_a_recovered_table_moves_as_the_makers_arm(name, convention):
    arm = real_arm(name)
    text = recover_table(arm, convention).to_yaml(degrees=convention == "modified")
    # Axes within 1e-8 rad of parallel are taken as parallel.
    assert_same_arm(arm, rk.load_arm(text, tip="tool0"), tolerance=2e-8)


lengths = st.sampled_from([0, 0, 0.3, -0.45])
angles = st.sampled_from([0, 0, math.pi / 2, -math.pi / 2, math.pi, 0.4, 1e-3, 3.14159])
links = st.tuples(
    st.tuples(lengths, lengths, lengths),
    st.tuples(angles, angles, angles),
    st.sampled_from(["0 0 1", "0 0 -1", "1 0 0", "0 1 0", "1 2 3"]),
    st.sampled_from(["revolute", "prismatic"]),
)


@given(st.lists(links, min_size=1, max_size=5), st.sampled_from(CONVENTIONS), st.booleans())
def test_any_chain_has_a_table_in_either_direction(chain, convention, backward):
    joints = []
    for i, (xyz, rpy, axis, kind) in enumerate(chain):
        origin = '<origin xyz="{} {} {}" rpy="{} {} {}"/>'.format(*xyz, *rpy)
        joints.append(joint(f"j{i}", i, i + 1, f'{origin}<axis xyz="{axis}"/>{LIMIT}', kind))
    names = [str(i) for i in range(len(chain) + 1)]
    base, tip = (names[-1], "0") if backward else ("0", names[-1])
    tool = rk.pose((0.1, 0.2, 0), rpy=(1, 2, 3))
    arm = rk.load_arm(urdf(" ".join(names), *joints), base, tip, tool=tool, base_offset=tool)
    table = recover_table(arm, convention)
    assert_same_arm(arm, rk.load_arm(table.to_yaml()), tolerance=1e-7)


def test_a_leader_outside_the_chain_keeps_driving_it():
    follower = joint("f", "a", "c", '<origin xyz="0 1 0"/><mimic joint="j" multiplier="-2"/>')
    arm = rk.load_arm(urdf("a b c", joint("j", "a", "b"), follower), "a", "c")
    assert_same_arm(arm, rk.load_arm(recover_table(arm).to_yaml(), tip="tool0"))


def test_almost_parallel_axes_get_a_note():
    assert "almost parallel" in recover_table(real_arm("ur5e_calibrated")).notes[0]
    assert not recover_table(real_arm("ur5e")).notes


BROKEN = {
    "row 1 of joints: unknown key 'alpah' on line 3; did you mean 'alpha'": one_row("alpah: 1"),
    "decimal comma": one_row("a: 0,5"),
    "a on line 3: '0,5' is not a number": one_row("a: '0,5'"),
    "write '90 deg'": one_row("alpha: 90"),
    "write '-170 deg'": one_row("lower: -170, upper: 170"),
    "write '432 mm'": one_row("a: 432"),
    "wrong unit": one_row("a: 90 deg"),
    "'q1' is not a number": one_row("theta: q1"),
    "is not a number": one_row("theta: 9**9**9"),
    "already given": one_row("a: 1, a: 2"),
    "has no 'upper'": one_row("lower: 1"),
    "has no 'lower'": one_row("type: prismatic"),
    "above upper": one_row("lower: 1, upper: 0"),
    "must be positive": one_row("velocity: 0"),
    "has no 'lead'": one_row("type: screw"),
    "unknown key 'beta'": one_row("beta: 1"),
    "parent link 'x' is not defined": one_row("parent: x"),
    "unknown tag": one_row("a: !!python/name:os.getcwd ''"),
    "did you mean 'modified'": one_row("", "modifed"),
    "has no 'convention'": "joints: [{}]\n",
    "reads format 1": "format: 2\n" + one_row("new: 1"),
    "not tabs": "joints:\n\t- {}\n",
    "several YAML documents": one_row("") + "---\n" + one_row(""),
    "is a limits file": "joint_limits: {}\n",
    "neither XML": "some words\n",
}


@pytest.mark.parametrize("cause", BROKEN)
def test_a_broken_table_is_named_with_the_cause(cause, tmp_path):
    path = tmp_path / "arm.yaml"
    path.write_text(BROKEN[cause])
    with pytest.raises(rk.DescriptionError, match=rf"arm\.yaml: .*{cause}"):
        load_robot(path)
