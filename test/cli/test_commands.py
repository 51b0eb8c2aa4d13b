"""Each subcommand's answers, against the library's."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import robot_kinematics as rk
from support.cli import cause, run
from support.robots import INDEX, bundled_arm, random_configurations, real_file, real_names

DOWN = "0.4 0.1 0.3 pi 0 0"
DOWN_POSE = rk.pose((0.4, 0.1, 0.3), rpy=(np.pi, 0, 0))
POSES = """name;X;Y;Z;roll;pitch;yaw
near;0,4;0,1;0,3;180;0;0
=far;4;0;0;180;0;0
next;0,4;0,12;0,3;180;0;0"""


def columns(rows, names):
    return np.array([[float(row[name]) for name in names] for row in rows])


def test_info_gives_the_chain_limits_solver_and_table():
    info = run("info puma560 --base base --json --degrees").json
    assert (info["tip"], info["dof"], info["solver"]["complete"]) == ("tool0", 6, True)
    assert [joint["upper"] for joint in info["joints"]][:2] == pytest.approx([160, 45], abs=0.01)
    assert abs(info["table"]["rows"][1]["a"]) == pytest.approx(0.432)
    text = run("info puma560").out
    assert all(part in text for part in ("RRRRRR", info["solver"]["name"], "Denavit-Hartenberg"))


@pytest.mark.parametrize("name", real_names())
def test_info_on_a_makers_file(name):
    path = real_file(f"{name}.urdf")
    words = (path, "--base", INDEX[name]["base"], "--tip", INDEX[name]["tip"])
    info = run("info --json", *words).json
    assert [joint["joint"] for joint in info["joints"]] == INDEX[name]["joints"]
    text = run("info", *words).out
    assert info["warnings"]
    assert all(warning in text for warning in info["warnings"])


def test_fk_with_a_tool_and_a_base_offset():
    arm = rk.load_arm(
        "scara", tool=(0, 0, 0.1), base_offset=rk.pose((1, 0, 0), rpy=(0, 0, -np.pi / 2))
    )
    found = run(
        "fk scara 30 40 0 -0.1 --degrees --tool 0 0 100mm --base-offset 1 0 0 0 0 -90 --json"
    ).json
    expected = arm.fk([np.pi / 6, np.radians(40), 0, -0.1])
    assert_allclose(found["matrix"], expected, atol=1e-15)
    assert_allclose(rk.pose(found["position"], found["quaternion"]), expected, atol=1e-15)
    assert_allclose(rk.pose(found["position"], rpy=np.radians(found["rpy"])), expected, atol=1e-15)


def test_a_named_posture_stands_for_joint_positions():
    files = (real_file("panda.urdf"), "--srdf", real_file("panda.srdf"), "--group", "panda_arm")
    assert run("fk --json", *files, "ready").json["position"][2] == pytest.approx(0.59, abs=0.01)


@pytest.mark.parametrize("pose", [DOWN, "400mm 0.1 0.3 180 0 0 --degrees", "0.4 0.1 0.3 1 0 0 0"])
def test_ik_lists_every_solution(pose):
    found = run(f"ik ur5e {pose} --json").json
    q = np.array(found["solutions"]) * (np.pi / 180 if found["angle_unit"] == "deg" else 1)
    assert_allclose(bundled_arm("ur5e").fk(q), [DOWN_POSE] * 8, atol=1e-9)
    assert len(set(found["postures"])) == 8


def test_ik_choices():
    every = run(f"ik ur5e {DOWN} --json").json
    last = every["solutions"][-1]
    assert_allclose(run(f"ik ur5e {DOWN} --json --nearest --seed", *last).json["solutions"], [last])
    held = run(f"ik ur5e {DOWN} --json --posture", every["postures"][-1]).json
    assert_allclose(held["solutions"], [last])
    assert len(run(f"ik ur5e {DOWN} --csv --all-turns").rows) > 100
    assert len(run(f"ik puma560 {DOWN} --csv").rows) < len(
        run(f"ik puma560 {DOWN} --csv --no-limits").rows
    )


def test_ik_says_when_its_list_is_a_sample():
    assert "redundant" in run(f"ik panda {DOWN}").err
    locked = run(f"ik panda {DOWN} --lock panda_joint3=10deg --json")
    assert locked.err == ""
    assert_allclose(np.array(locked.json["solutions"])[:, 2], np.radians(10))


def test_ik_for_a_position_alone():
    q = run("ik scara 0.4 0.2 0.2 --json").json["solutions"]
    assert_allclose(bundled_arm("scara").fk(q)[:, :3, 3], [[0.4, 0.2, 0.2]] * len(q), atol=1e-9)


def test_an_unreachable_pose_exits_1_with_the_reason():
    assert "reach" in cause("ik ur5e 4 0 0 0 0 0", code=1)
    assert run("ik ur5e 4 0 0 0 0 0 --json", code=1).json["solutions"] == []


def test_a_file_of_poses_is_answered_row_by_row(tmp_path):
    (tmp_path / "poses.csv").write_text(POSES)
    outcome = run("ik ur5e --degrees --csv -i", tmp_path / "poses.csv", code=1)
    assert "1 of 3 poses; pose =far" in outcome.err
    assert [row["pose"] for row in outcome.rows] == ["near"] * 8 + ["'=far"] + ["next"] * 8
    assert [bool(row["failure"]) for row in outcome.rows].index(True) == 8
    poses = run("ik ur5e --degrees --json --nearest -i", tmp_path / "poses.csv", code=1).json[
        "poses"
    ]
    assert np.abs(np.subtract(poses[0]["solutions"], poses[2]["solutions"])).max() < 5


@pytest.mark.parametrize("options", ["", "--degrees", "--degrees --rpy"])
def test_the_files_of_fk_and_ik_feed_each_other(tmp_path, options):
    arm = bundled_arm("rx90")
    q = random_configurations(arm, 5)
    np.savetxt(tmp_path / "q.csv", np.degrees(q) if options else q, delimiter=",")
    run(f"fk rx90 {options} -i", tmp_path / "q.csv", "-o", tmp_path / "poses.csv")
    run("ik rx90 --nearest --degrees -i", tmp_path / "poses.csv", "-o", tmp_path / "found.csv")
    poses = run("fk rx90 --json -i", tmp_path / "found.csv").json["poses"]
    assert_allclose([pose["matrix"] for pose in poses], arm.fk(q), atol=1e-9)


def test_too_many_solutions_are_refused(monkeypatch):
    monkeypatch.setattr("robot_kinematics.cli.commands.ik.MAX_SOLUTIONS", 100)
    assert "limit of 100 solutions" in cause(f"ik ur5e {DOWN} --all-turns")


def test_jacobian():
    arm, q = bundled_arm("rx90"), np.radians([0, 30, -20, 0, 0, 0])
    rows = run("jacobian rx90 0 30 -20 0 0 0 --degrees --axes tool --csv").rows
    assert_allclose(columns(rows, arm.joint_names), arm.jacobian(q, "tool"), atol=1e-15)
    found = run("jacobian rx90 0 30 -20 0 0 0 --degrees --json").json
    assert (found["rank"], found["singularity"], found["condition_number"]) == (5, "wrist", None)
    assert "cannot move" in run("jacobian rx90 0 30 -20 0 0 0 --degrees").out


def test_plan_samples_a_joint_move_to_its_end():
    arm, goal = bundled_arm("scara"), [1, -1, 0.5, -0.1]
    move = rk.plan_joint(arm, np.zeros(4), goal, speed_scale=0.5)
    rows = run(
        "plan scara --from 0 0 0 0 --to 1 -1 0.5 -0.1 --speed-scale 0.5 --rate 50 --csv"
    ).rows
    times = columns(rows, ["time"])[:, 0]
    assert (times[1], times[-1]) == (0.02, move.duration)
    for suffix, expected in zip(
        ("", "_velocity", "_acceleration"), move.sample(times), strict=True
    ):
        assert_allclose(columns(rows, [name + suffix for name in arm.joint_names]), expected)


@pytest.mark.parametrize("how", ["", "--line --speed 0.2", "--line --smooth"])
def test_plan_ends_on_the_pose(how):
    q = [
        sample["q"]
        for sample in run(f"plan ur5e --to-pose 0.4 -0.2 0.3 pi 0 -pi/2 {how} --json").json[
            "samples"
        ]
    ]
    poses = bundled_arm("ur5e").fk(q)
    assert_allclose(poses[-1], rk.pose((0.4, -0.2, 0.3), rpy=(np.pi, 0, -np.pi / 2)), atol=1e-5)
    travel = poses[:, :3, 3] - poses[0, :3, 3]
    off_line = np.linalg.norm(np.cross(travel, travel[-1]), axis=1) / np.linalg.norm(travel[-1])
    assert (off_line.max() < 2e-4) == bool(how)


@pytest.mark.parametrize("how", ["", "--blend 20mm", "--spline"])
def test_plan_through_a_file_of_points(tmp_path, how):
    (tmp_path / "points.csv").write_text("x,y,z\n0.5,0,0.3\n0.4,-0.1,0.3")
    end = run(f"plan ur5e --json {how} -i", tmp_path / "points.csv").json["samples"][-1]["q"]
    assert_allclose(bundled_arm("ur5e").fk(end)[:3, 3], [0.4, -0.1, 0.3], atol=1e-5)


@pytest.mark.parametrize("how", ["", "--line"])
def test_a_refused_plan_exits_1_and_writes_nothing(tmp_path, how):
    assert "reach" in cause(
        f"plan ur5e --to-pose 4 0 0.3 pi 0 0 {how} -o", tmp_path / "m.csv", code=1
    )
    assert not (tmp_path / "m.csv").exists()


def test_plan_takes_its_default_pace_from_the_limits_file(tmp_path):
    (tmp_path / "limits.yaml").write_text("default_velocity_scaling_factor: 0.1\njoint_limits: {}")
    line = "plan scara --to 0 0 0 0 --json"
    slow = run(f"{line} --limits", tmp_path / "limits.yaml").json["duration"]
    assert slow == pytest.approx(10 * run(line).json["duration"], rel=1e-3)


def test_workspace():
    found = run("workspace scara --samples 5000 --cell 10cm --json").json
    rows = run("workspace scara --samples 5000 --cell 10cm --csv").rows
    assert_allclose(columns(rows, "xyz"), found["points"])
    assert (found["cell"], max(found["solutions"])) == (0.1, 2)
    assert found["bounds"][1][0] == pytest.approx(0.7, abs=0.01)
    assert "volume" in run("workspace panda --samples 2e3").out


def test_singularities_over_two_joints():
    found = run(
        "singularities rx90 --no-limits --joints 3 joint_2 --resolution 60 --degrees --json"
    ).json
    assert (found["aspects"], found["joints"]) == (4, ["joint_3", "joint_2"])
    assert_allclose(np.abs(found["branches"]["elbow"])[:, 2], 90, atol=3)


def test_singularities_at_joint_positions():
    assert "wrist, about 2 deg away" in run("singularities ur5e 0 -90 90 -90 2 0 --degrees").out


def test_a_path_that_changes_aspect_exits_1(tmp_path):
    (tmp_path / "stays.csv").write_text("0,1,0,0\n1,2,0,0")
    (tmp_path / "leaves.csv").write_text("0,1,0,0\n1,-1,0,0")
    assert run("singularities scara --json --path", tmp_path / "stays.csv").json["stays"]
    assert "elbow" in cause("singularities scara --path", tmp_path / "leaves.csv", code=1)


def test_cuspidality():
    assert "None found" in run("singularities rx90 --cuspidal --attempts 20").out
    path = real_file("fanuc_crx10ia_l.urdf")
    witness = run("singularities --cuspidal --json --tip flange", path).json["witness"]
    ends = rk.load_arm(path, tip="flange").fk([witness["start"], witness["end"]])
    assert_allclose(ends, [witness["pose"]] * 2, atol=1e-9)


@pytest.mark.parametrize("options", ["", "--to modified-dh --degrees", "--to sheth"])
def test_a_converted_description_is_the_same_arm(tmp_path, options):
    run(f"convert ur5e {options} -o", tmp_path / "arm.yaml")
    run("convert", tmp_path / "arm.yaml", "-o", tmp_path / "arm.urdf")
    arm, converted = bundled_arm("ur5e"), rk.load_arm(tmp_path / "arm.urdf")
    q = random_configurations(arm, 5)
    assert_allclose(converted.fk(q), arm.fk(q), atol=1e-9)


def test_convert_a_rotation():
    forms = run("convert rpy 0 0 -90 --degrees --json").json
    assert_allclose(forms["quaternion"], [0, 0, -(0.5**0.5), 0.5**0.5], atol=1e-15)
    assert_allclose(forms["angle_axis"], [90, 0, 0, -1], atol=1e-12)
    del forms["angle_unit"]
    for form, values in forms.items():
        back = run(f"convert {form} --to rpy --degrees --json", *values).json
        assert_allclose(back["rpy"], [0, 0, -90], atol=1e-9)
    assert "rodrigues" not in run("convert quaternion 1 0 0 0").out


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("ik ur5e 1 2", "needs x y z"),
        ("ik ur5e 0.4 0 0.3 0 0 0 0", "quaternion's length is 0"),
        ("ik ur5e 0.4 0 0.3 --task point_axis", "needs an orientation"),
        (f"ik panda {DOWN} --lock panda_joint=0", "did you mean"),
        ("plan ur5e", "exactly one goal"),
        (f"plan ur5e --to-pose {DOWN} --speed 0.1", "add --line"),
        (f"plan ur5e --to-pose {DOWN} --line --speed -1", "speed"),
        ("plan scara --to 9 0 0 0", "joint_1"),
        ("plan scara --to 0 0 0 0 --rate 0", "--rate must be positive"),
        ("plan scara --to 0 0 0 0 --rate 1e9", "limit of 2,000,000 samples"),
        ("workspace scara --cell 0.01mm", "the limit is 4,000,000"),
        ("workspace scara --orientation 0 0 0", "needs six freedoms"),
        ("singularities scara --joints 0 1", "counts from 1"),
        ("singularities scara 0 0 0 0 --cuspidal", "only one of"),
        ("singularities panda --cuspidal", "redundant"),
        ("convert ur5e", "give --to"),
        ("convert ur5e --to urdf --tool 0 0 1", "--tool has no effect"),
        ("convert rpy 1 2", "needs 3 numbers"),
        ("convert degrees 1 2 3", "a rotation's form is"),
    ],
)
def test_a_request_that_makes_no_sense_is_named(line, expected):
    assert expected in cause(line)
