"""What all the subcommands share: numbers, formats, exit codes and start-up."""

import io
import json
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.cli import output
from robot_kinematics.cli.commands import fk
from robot_kinematics.cli.program import COMMANDS
from support.cli import cause, run
from support.robots import bundled_arm

Q = [-0.001, -np.pi / 2, -0.5, -0.05]
ODD_NAMES = """<robot name="r"><link name="a"/><link name="=HYPERLINK(1)"/><link name="@é&#x9b;"/>
  <joint name="+j" type="continuous"><parent link="a"/><child link="=HYPERLINK(1)"/></joint>
  <joint name="-k,$x_$" type="continuous"><parent link="=HYPERLINK(1)"/><child link="@é&#x9b;"/>
    <origin xyz="-1 0 0"/><axis xyz="0 0 1"/></joint></robot>"""


def in_new_process(*words, **options):
    return subprocess.run([sys.executable, *words], capture_output=True, timeout=120, **options)


@pytest.mark.parametrize(
    "words",
    [
        "scara -1e-3 -pi/2 -.5 -0.05",
        "scara -- -0.001 -90deg -1/2 -50mm",
        "scara -0.001,-π/2,-0.5,-0.05",
        "scara [-0.001, -pi/2, -0.5, -0.05]",
        "scara '(-0.001, -90°, −0.5, -5cm)'",
        "--tip tool0 scara -0.001 -pi/2 --base base_link -0.5 -0.05",
        "scara --degrees -0.001rad -90 -0.5rad -0.05",
    ],
)
def test_numbers_are_read_as_people_type_them(words):
    assert_allclose(
        run(f"fk --json {words}").json["matrix"], bundled_arm("scara").fk(Q), atol=1e-15
    )


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("", "name a command"),
        ("ikk ur5e", "did you mean 'ik'"),
        ("fk", "required: robot"),
        ("fk nothing.urdf 0", "nothing.urdf"),
        ("fk scara 0 0 0", "needs 4 joint positions"),
        ("fk scara 0,5 0,5", "decimal points"),
        ("fk scara 0 0 0 x", "joint_4: 'x' is not a number"),
        ("fk scara 0 0 0 -inf", "not a finite number"),
        ("fk scara 0 0 nan 0", "not a number"),
        ("fk scara 0 0 5mm 0", "wrong unit"),
        ("fk scara 0 0 0 0 --tip tol0", "did you mean 'tool0'"),
        ("fk scara 0 0 0 0 --degree", "unrecognized arguments"),
        ("fk scara 0 0 0 0 --json --csv", "not allowed with"),
        ("fk scara 0 0 0 0 --tool 1 2", "--tool needs x y z"),
        ("fk scara 0 0 0 0 --xacro-arg lone", "NAME=VALUE"),
        ("fk scara 0 0 0 0 -o no/such/folder.csv", "folder does not exist"),
        ("fk scara 0 0 0 0 -o .", "cannot be written"),
        ("fk scara --input absent.csv", "absent.csv: cannot be read"),
        ("jacobian scara 0 0 0 0 --picture arm.txt", ".png"),
    ],
)
def test_a_mistake_exits_2_with_one_line(line, expected):
    assert expected in cause(line)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help_with_examples(command):
    assert command in run("--help").out
    assert f"  robot-kinematics {command} " in run(f"{command} --help").out


def test_version():
    assert rk.__version__ in run("--version").out


def test_degrees_given_as_radians_get_a_warning_beside_the_answer():
    outcome = run("fk scara 90 0 0 0 --json")
    assert "give --degrees" in outcome.err
    assert outcome.json["position"]
    assert "give --degrees" in run("ik ur5e 0.4 0 0.3 180 0 0").err


def test_the_output_files_extension_sets_the_format(tmp_path):
    for name, flag in (("pose.JSON", "--json"), ("pose.csv", "--csv"), ("pose.txt", "")):
        assert run("fk scara 0 1 0 0 -o", tmp_path / name).out == ""
        assert (tmp_path / name).read_text() == run(f"fk scara 0 1 0 0 {flag}").out


def test_an_input_is_never_overwritten(tmp_path):
    path = tmp_path / "joints.csv"
    path.write_text("0,0,0,0")
    assert "is an input" in cause("fk scara -i", path, "-o", path)
    assert path.read_text() == "0,0,0,0"


def test_names_stay_text_in_a_spreadsheet_and_on_a_terminal():
    rows = run("fk --links --csv", ODD_NAMES, 0, 0).rows
    assert [row["link"] for row in rows] == ["a", "'=HYPERLINK(1)", "'@é\x9b"]
    assert rows[2]["x"] == "-1.0"
    assert list(run("jacobian --csv", ODD_NAMES, 0, 0).rows[0]) == ["row", "'+j", "'-k,$x_$"]
    assert "@é\\x9b" in run("fk --links", ODD_NAMES, 0, 0).out


def test_a_file_with_such_names_reads_back(tmp_path):
    run("plan --from 0 0 --to 1 2 -o", tmp_path / "move.csv", ODD_NAMES)
    last = run("fk --json -i", tmp_path / "move.csv", ODD_NAMES).json["poses"][-1]
    assert_allclose(last["matrix"], rk.load_arm(ODD_NAMES).fk([1, 2]), atol=1e-12)


def test_ctrl_c_exits_130(monkeypatch):
    def interrupted(options):
        raise KeyboardInterrupt

    monkeypatch.setattr(fk, "run", interrupted)
    assert "interrupted" in cause("fk scara", code=130)


@pytest.mark.parametrize("terminal", [True, False])
def test_the_progress_bar_shows_on_a_terminal_only(monkeypatch, terminal):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(output, "_SECONDS_BEFORE_BAR", 0)
    with output.progress_bar("mapping") as progress:
        progress(0.5)
    assert ("mapping" in stream.getvalue()) == terminal


def test_fk_runs_as_a_module_and_loads_nothing_slow():
    done = in_new_process(
        "-X", "importtime", "-m", "robot_kinematics", "fk", "scara", "0,0,0,0", "--json"
    )
    assert json.loads(done.stdout)["position"] == pytest.approx([0.7, 0, 0.3])
    loaded = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"scipy", "matplotlib", "tqdm", "yaml", "xacro", "rclpy"}
    unused = ("motion.cartesian", "control.tracking", "description.tables.reader")
    assert not [
        name for name in loaded if name.removeprefix("robot_kinematics.").startswith(unused)
    ]


def test_a_reader_that_leaves_early_gets_no_traceback():
    words = ["-m", "robot_kinematics", "plan", "scara", "--to", "0,0,0,0", "--rate", "1e5", "--csv"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, *words], **pipes) as process:
        assert process.stdout.readline().startswith(b"time,")
        process.stdout.close()
        assert (process.stderr.read(), process.wait(120)) == (b"", 141)
