"""The examples of docs/command-line.md run in order, and print what the page shows."""

import doctest
import re
from pathlib import Path

from support.cli import run
from support.robots import ROOT


def test_the_examples_run_as_shown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    sessions = "".join(re.findall(r"```console\n(.*?)```", page, re.DOTALL))
    examples = re.split(r"^\$ ", sessions, flags=re.MULTILINE)[1:]
    assert len(examples) > 15
    for example in examples:
        line, shown = example.split("\n", 1)
        program, words = line.split(" ", 1)
        if program == "cat":
            Path(words).write_text(shown)
            continue
        assert program == "robot-kinematics"
        printed = run(words).out
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert not shown or doctest.OutputChecker().check_output(shown, printed, flags), printed
        for name in re.findall(r"--(?:output|picture) (\S+)", line):
            assert Path(name).stat().st_size > 100
