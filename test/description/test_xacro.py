import pytest

import robot_kinematics as rk
from robot_kinematics.description import load_robot, parse_urdf
from robot_kinematics.description.text.packages import find_package
from robot_kinematics.description.urdf import xacro_expansion
from robot_kinematics.description.urdf.xacro_expansion import parse_xacro_args
from support.descriptions import LIMIT, joint


def xacro(content):
    return f'<robot name="x" xmlns:xacro="http://www.ros.org/wiki/xacro">{content}</robot>'


def write(path, text, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding=encoding)
    return path


def package(folder, name):
    write(folder / "package.xml", f"<package><name>{name}</name></package>")
    return folder


ARM = xacro(
    '<xacro:arg name="height" default="1"/><xacro:property name="h" value="$(arg height)"/>'
    '<link name="a"/><link name="b"/>' + joint("j", "a", "b", '<origin xyz="0 0 ${2*h}"/>' + LIMIT)
)


def test_a_string_takes_arguments_and_reports_one_it_never_read():
    robot = load_robot(ARM, xacro_args={"height": 0.25, "hieght": 1})
    assert robot.joints["j"].origin[2, 3] == 0.5
    assert robot.warnings == ("these xacro arguments had no effect: 'hieght'",)
    assert parse_urdf(robot.urdf).joints["j"].origin[2, 3] == 0.5


def test_arguments_in_every_spelling():
    expected = {"a": "true", "b": "x y"}
    for args in ({"a": True, "b": "x y"}, ["a:=true", "b:=x y"], "a:=true b:='x y'"):
        assert parse_xacro_args(args) == expected
    with pytest.raises(rk.DescriptionError, match="name:=value"):
        parse_xacro_args("a=1")


def test_includes_and_yaml_are_found_without_ros_however_they_were_saved(tmp_path):
    source = tmp_path / "mes données" / "src"
    parts = package(source / "Some_Repository" / "parts", "arm_parts")
    write(parts / "arm.xacro", '\n<?xml version="1.0"?>' + ARM.replace('"j"', '"épaule"'), "utf-16")
    cell = package(source / "cell", "cell")
    write(cell / "names.yaml", "tip: poignée\n", "utf-16")
    main = xacro(
        '<xacro:include filename="$(find arm_parts)/arm.xacro"/>'
        '<xacro:include filename="absent.xacro" optional="true"/>'
        '<xacro:property name="tip" value="${xacro.load_yaml(\'../names.yaml\').tip}"/>'
        '<link name="${tip}"/>' + joint("k", "b", "${tip}", "", "fixed")
    )
    arm = rk.load_arm(write(cell / "urdf" / "CELL.XACRO", main, "utf-8-sig"))
    assert (list(arm.joint_names), arm.tip, arm.fk([0])[2, 3]) == (["épaule"], "poignée", 2)


def test_a_sourced_ros_comes_before_the_source_tree(tmp_path, monkeypatch):
    source, prefix = package(tmp_path / "src" / "arm", "arm"), tmp_path / "install"
    installed = package(prefix / "share" / "arm", "arm")
    write(prefix / "share/ament_index/resource_index/packages/arm", "")
    write(installed / "arm.urdf", load_robot("scara").urdf)
    assert find_package("arm", source) == source
    monkeypatch.setenv("AMENT_PREFIX_PATH", str(prefix))
    assert find_package("arm", source) == installed
    assert load_robot("package://arm/arm.urdf").name == "scara"


def test_an_srdf_may_be_xacro():
    srdf = xacro('<group name="${str(1 + 1)}$(arg side)"><joint name="joint_1"/></group>')
    assert list(load_robot("rx90", srdf=srdf, xacro_args="side:=left").groups) == ["2left"]


def test_parse_urdf_never_runs_xacro():
    with pytest.raises(rk.DescriptionError, match="unexpanded xacro"):
        parse_urdf(ARM)


def doubling(levels):
    macros = "".join(
        f'<xacro:macro name="m{i + 1}"><xacro:m{i}/><xacro:m{i}/></xacro:macro>'
        for i in range(levels)
    )
    return f'<xacro:macro name="m0"/>{macros}<xacro:m{levels}/>'


BROKEN = {
    "'b' is not defined.*in macro 'm'": (
        '<xacro:macro name="m"><link name="${b}"/></xacro:macro><xacro:m/>'
    ),
    "package 'nowhere' was not found": '<xacro:include filename="$(find nowhere)/a.xacro"/>',
    "without end": '<xacro:macro name="m"><xacro:m/></xacro:macro><xacro:m/>',
    "limit of 20000 macro calls": doubling(40),
    "limit of 512 MiB": "<link name=\"${'x' * 2**30}\"/>",
}


@pytest.mark.parametrize("cause", BROKEN)
def test_a_broken_or_runaway_file_is_named_with_the_cause(cause, tmp_path):
    with pytest.raises(rk.DescriptionError, match=rf"arm\.xacro: xacro: .*{cause}"):
        load_robot(write(tmp_path / "arm.xacro", xacro(BROKEN[cause])))


def test_an_endless_expression_is_stopped(monkeypatch):
    monkeypatch.setattr(xacro_expansion, "MAX_CPU_SECONDS", 1)
    with pytest.raises(rk.DescriptionError, match="limit is 1 s"):
        load_robot(xacro('<link name="${python.sum(python.range(10**12))}"/>'))
