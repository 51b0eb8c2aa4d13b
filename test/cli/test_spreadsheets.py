import io
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.cli.sheets import spreadsheet
from robot_kinematics.cli.sheets.columns import read_joints, read_poses
from support.robots import bundled_arm

CLEAN = "name,x,y,z,roll,pitch,yaw\nentrée,0.4,-0.1,0.3,3,0,1.5\nb,1.25,0.2,0.35,-3,0.5,0\n"
POSES = [rk.pose((0.4, -0.1, 0.3), rpy=(3, 0, 1.5)), rk.pose((1.25, 0.2, 0.35), rpy=(-3, 0.5, 0))]
HEADER, FIRST, SECOND = CLEAN.splitlines()
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def rewritten(change, text=CLEAN):
    return "".join(change(line.split(",")) + "\n" for line in text.splitlines())


SAME = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "quoted decimal commas": rewritten(lambda row: ",".join(f'"{c}"' for c in row)).replace(
        ".", ","
    ),
    "everything at once": f"sep=;\nZelle 4, Punkte;;\n;;\n{GERMAN};;;\n".encode("utf-8-sig"),
    "title row": "Pick points, cell 4\n" + CLEAN,
    "title that names a column": "X\n" + CLEAN,
    "blank rows": f"\n{HEADER}\n\n{FIRST}\n,,,,,,\n  \n{SECOND}\n\n",
    "comments": f"# from the pendant\n{HEADER}\n{FIRST}\n# old,1,2,3,0,0,0\n{SECOND}",
    "header repeated": f"{HEADER}\n{FIRST}\n{HEADER}\n{SECOND}",
    "totals": CLEAN + "Total,1.65,0.1,0.65,0,0.5,1.5",
    "upper case": CLEAN.replace(HEADER, HEADER.upper()),
    "other order": rewritten(lambda row: ",".join(reversed(row))),
    "spaces": CLEAN.replace(",", " , "),
    "columns of spaces": CLEAN.replace(",", "   "),
    "empty edge columns": rewritten(lambda row: "," + ",".join(row) + ",,"),
    "other columns": f"{HEADER},note\n{FIRST},slow\n{SECOND}\n",
    "message fields": CLEAN.replace("x,y,z", "pose.position.x,Position Y,pos_z"),
    "minus sign": CLEAN.replace("-", "−"),
    "exponents": CLEAN.replace("0.4", "4.00E-01"),
    "units in the header": "name,X (mm),y [cm],z_m,roll (rad),pitch,yaw\n"
    "entrée,400,-10,0.3,3,0,1.5\nb,1250,20,0.35,-3,0.5,0\n",
    "a row of units": f"{HEADER}\n,mm,m,m,rad,rad,rad\n{FIRST}\n{SECOND}".replace(
        "0.4", "400"
    ).replace("1.25", "1250"),
    "thousands": GERMAN.replace("x;", "x (mm);").replace("0,4", "400").replace("1,25", "1.250,0"),
}

REFUSED = {
    "": "empty",
    HEADER: "no row of numbers",
    "a,b,c\n1,2,3": "no row names the columns",
    "<!DOCTYPE html><html>x,y,z</html>": "web page",
    "x,y\n1,2": "no column for 'z'",
    "x,y,z,roll,pich,yaw\n1,2,3,0,0,0": "no column for 'pitch'",
    "x,y,z,rx,ry,rz\n1,2,3,0,0,0": "are an orientation",
    "x,y,z,X\n1,2,3,4": "two columns hold x",
    "x,y,z,qw,yaw\n1,2,3,1,0": "both a quaternion and",
    "x,y,z,qx,qy,qz,qw\n1,2,3,0,0,0,0": "line 2: the quaternion's length is 0",
    "x (deg),y,z\n1,2,3": "cannot be in 'deg'",
    "x (furlong),y,z\n1,2,3": "cannot be in 'furlong'",
    "x,y,z\n1,2,3\n\n1,,3": "line 4, y: the cell is empty",
    "x,y,z\n1,2": "line 2, z: the cell is empty",
    "x,y,z\n1,(2),3": "use a minus sign",
    "x,y,z\n1,nan,3": "line 2, y: 'nan' is not a number",
    "x,y,z\n1,1e300,3": "not a finite number",
    "x,y,z\n1,#REF!,3": "'#REF!' is not a number",
    "x,y,z\n#REF!,2,3\n1,2,3": "'#REF!' is not a number",
    "x,y,z\n0,4,0,1,0,3": "decimal comma needs semicolons",
    "x;y;z\n0,4;0.1;3": "use one decimal mark",
    "x;y;z\n1.250;400;300": "thousands separator",
    'x,y,z\n"1,250",400,300': "thousands separator",
    "1,2,3,4": "no header needs 3 or 6 or 7",
    "x,y,z\n" + "1," * 2000: "limit of 1,000 columns",
    'x,y,z\n"' + "1" * 200_000: "line 2",
}


@pytest.fixture
def save(tmp_path):
    def write(content, name="my points é.CSV"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return write


@pytest.mark.parametrize("form", SAME)
def test_a_file_as_people_save_it_reads_as_the_clean_one(save, form):
    rows = read_poses(save(SAME[form]), degrees=False)
    assert_allclose(rows.values, POSES, atol=1e-15)
    assert rows.names == ["entrée", "b"]


@pytest.mark.parametrize("content", REFUSED, ids=list(REFUSED.values()))
def test_a_doubtful_file_is_refused_with_its_cause(save, content):
    with pytest.raises(rk.KinematicsError, match=r"my points é\.CSV") as error:
        read_poses(save(content), degrees=False)
    assert REFUSED[content] in str(error.value)


@pytest.mark.parametrize("text", ["0.5,0,1", "0.5, 0, 1", "0,5;0;1", "0,5\t0\t1", "0.5 0 1"])
def test_numbers_with_no_header_are_taken_in_order(save, text):
    rows = read_poses(save(f"{text}\n{text}"), degrees=False)
    assert_allclose(rows.values[:, :3, 3], [[0.5, 0, 1]] * 2)
    assert (rows.names, rows.oriented) == ([1, 2], False)


def test_a_columns_own_unit_wins_over_the_option(save):
    rows = read_poses(save("x,y,z,roll,pitch (rad),yaw°\n1,2,3,90,0.5,45"), degrees=True)
    assert_allclose(rows.values[0], rk.pose((1, 2, 3), rpy=(np.pi / 2, 0.5, np.pi / 4)))


def test_a_quaternion_is_read_by_name_in_any_order(save):
    rows = read_poses(save("qw,qx,qy,qz,x,y,z\n0.7071,0,0,0.7071,1,2,3"), degrees=False)
    assert_allclose(rows.values[0], rk.pose((1, 2, 3), rpy=(0, 0, np.pi / 2)), atol=1e-15)


@pytest.mark.parametrize(
    "header", ["joint_4,Joint 3,JOINT_2,joint_1", "q4,q3,q2,q1", "J4,J3,J2,J1"]
)
def test_joints_are_read_by_name_and_a_slide_stays_in_metres(save, header):
    rows = read_joints(save(f"{header}\n0.1,0,90,180"), bundled_arm("scara"), degrees=True)
    assert_allclose(rows.values, [[np.pi, np.pi / 2, 0, 0.1]])


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(GERMAN.encode("utf-16"))))
    assert_allclose(read_poses("-", degrees=False).values, POSES)


def test_a_workbook_and_too_many_rows_are_refused(save):
    with pytest.raises(rk.InputError, match="save the sheet as CSV"):
        read_poses(save(b"PK\x03\x04", "points.XLSX"), degrees=False)
    with pytest.raises(rk.InputError, match="limit of 100,000 rows"):
        read_poses(save("x,y,z\n" + "1,2,3\n" * (spreadsheet.MAX_ROWS + 1)), degrees=False)
    with pytest.raises(rk.InputError, match="limit of 4,000,000 cells"):
        read_poses(save("x,y,z\n" + "," * spreadsheet.MAX_CELLS), degrees=False)


@given(st.sampled_from(["", "x,y,z\n", "x;y;z\n"]), st.text('xyz019,;.-e"\t\n #(m)', max_size=40))
def test_any_text_gives_poses_or_a_named_error(tmp_path_factory, header, text):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text(header + text)
    try:
        values = read_poses(str(path), degrees=False).values
    except rk.KinematicsError as error:
        values, message = None, str(error)
    assert "any.csv" in message if values is None else np.isfinite(values).all()
