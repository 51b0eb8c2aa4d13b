"""The robot-kinematics command, run inside the test's process."""

import csv
import io
import json
import shlex
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

from robot_kinematics.cli import main


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        def refuse(constant):
            raise ValueError(f"{constant} is not JSON")

        return json.loads(self.out, parse_constant=refuse)

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))


def run(line, *more, code=0):
    """Run the words of `line`, then `more` as they are, and check the exit code."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        returned = main([*shlex.split(line), *map(str, more)])
    outcome = Outcome(returned, out.getvalue(), err.getvalue())
    assert outcome.code == code, outcome.err
    return outcome


def cause(line, *more, code=2):
    """The one line that a failing command gives."""
    lines = [row for row in run(line, *more, code=code).err.splitlines() if "warning:" not in row]
    assert len(lines) == 1
    return lines[0]
