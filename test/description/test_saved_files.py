"""Files as editors save them, and files past the stated limits."""

import pytest

import robot_kinematics as rk
from robot_kinematics.description import load_robot, to_urdf
from robot_kinematics.description.assembly import MAX_JOINTS
from robot_kinematics.description.text.files import MAX_FILE_BYTES
from support.descriptions import joint, urdf

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
DESCRIPTIONS = {
    "urdf": DECLARATION + urdf("a b", joint("épaule gauche", "a", "b")),
    "yaml": "name: test\nconvention: classic\njoints:\n  - {name: épaule gauche, alpha: 90°}\n",
}
LIMITS = "joint_limits:\n  épaule gauche:\n    max_jerk: 3\n"
SRDF = (
    DECLARATION
    + '<robot name="test"><group name="côté"><joint name="épaule gauche"/></group></robot>'
)
WAYS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: text.encode("cp1252"),
    "declared code page": lambda text: text.replace("UTF-8", "ISO-8859-15").encode("iso-8859-15"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank line first": lambda text: f"\n{text}".encode(),
    "no-break spaces": lambda text: text.replace("  ", "\xa0\xa0").encode(),
    "namespace": lambda text: text.replace("<robot", '<robot xmlns="http://www.ros.org"').encode(),
    "dashes in a comment": lambda text: text.replace("<robot", "<!-- a -- b ---><robot").encode(),
}


@pytest.mark.parametrize("suffix", DESCRIPTIONS)
@pytest.mark.parametrize("way", WAYS)
def test_files_give_the_clean_result_however_they_were_saved(way, suffix, tmp_path):
    texts = {suffix: DESCRIPTIONS[suffix], "yml": LIMITS, "srdf": SRDF}
    paths = [tmp_path / f"Bras à côté.{ending.upper()}" for ending in texts]
    for path, text in zip(paths, texts.values(), strict=True):
        path.write_bytes(WAYS[way](text))
    saved = load_robot(paths[0], limits=paths[1], srdf=paths[2])
    clean = load_robot(DESCRIPTIONS[suffix], limits=LIMITS, srdf=SRDF)
    assert (to_urdf(saved), saved.groups) == (to_urdf(clean), clean.groups)
    assert saved.joints["épaule gauche"].limits.jerk == 3
    assert any("Windows-1252" in warning for warning in saved.warnings) == ("code page" in way)


def entities():
    lines = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 9}">' for i in range(9))
    return f'<!DOCTYPE robot [<!ENTITY e0 "x">{lines}]><robot name="&e9;"/>'


def aliases():
    return "a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(9))


PAST_THE_LIMITS = {
    "entity.*refused": entities,
    "aliases expanded": aliases,
    "with its aliases": lambda: f"a: &a {'x' * 10**6}\nb: [{'*a, ' * 100}]",
    "256 characters": lambda: f"convention: sheth\njoints: [{{name: {'x' * 257}}}]",
    "follows no complete anchor": lambda: "joints: &a [*a]\n",
    "limit of 16 MiB": lambda: f"<robot>{' ' * MAX_FILE_BYTES}</robot>",
    "limit of 4 MiB": lambda: "#" * 2**22 + "\n",
    "limit of 100$": lambda: "<robot>" + "<a>" * 10_000,
    "limit of 32$": lambda: "a: " + "[" * 100,
    f"limit of {MAX_JOINTS}": lambda: urdf("a", "<joint/>" * (MAX_JOINTS + 1)),
    f"joints.*limit of {MAX_JOINTS}": lambda: (
        f"convention: sheth\njoints: [{'{},' * MAX_JOINTS}{{}}]"
    ),
    "binary file": lambda: "PK\x03\x04",
}


@pytest.mark.parametrize("cause", PAST_THE_LIMITS)
def test_a_file_past_a_limit_is_refused(cause, tmp_path):
    path = tmp_path / "description"
    path.write_text(PAST_THE_LIMITS[cause]())
    with pytest.raises(rk.DescriptionError, match=cause):
        load_robot(path)


def test_a_deep_tree_needs_no_recursion():
    count = 2000
    links = " ".join(map(str, range(count + 1)))
    robot = load_robot(urdf(links, *(joint(f"j{i}", i, i + 1) for i in range(count))))
    assert len(robot.path("0", str(count))) == count


def test_the_fuzzer_finds_only_named_errors():
    fuzzer = pytest.importorskip("tools.fuzz_descriptions")
    outcome = fuzzer.fuzz(cases=600, seed=0)
    assert outcome.failures == []
    assert 30 < outcome.loaded < 570
