"""Xacro to plain XML, in a process of its own.

Xacro keeps global state and evaluates Python expressions. A separate process keeps threads apart
and lets a runaway file be stopped. It is no sandbox: a xacro file is code.
"""

from __future__ import annotations

import os
import shlex
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from robot_kinematics.description.messages import quote
from robot_kinematics.errors import DescriptionError

MAX_CPU_SECONDS = 20
MAX_WALL_SECONDS = 120
MAX_MEMORY_BYTES = 512 * 2**20
MAX_MACRO_CALLS = 20_000

XacroArgs = Mapping[str, object] | Sequence[str] | str

# The worker takes this process's import path, and so nothing from the current folder.
_START = (
    "import sys; sys.path[:] = sys.argv[1:];"
    "from robot_kinematics.description.urdf.xacro_worker import main; main()"
)


def expand_xacro(text: str, path: Path | None, args: dict[str, str]) -> tuple[str, list[str]]:
    """The expanded text, and the names of the arguments that it never read.

    Relative includes start at `path`'s folder, or else at the current one.
    """
    import json
    import subprocess

    request = {
        "text": text,
        "path": path and os.fspath(path.absolute()),
        "args": args,
        "cpu_seconds": MAX_CPU_SECONDS,
    }
    try:
        worker = subprocess.run(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            input=json.dumps(request).encode(),
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            timeout=MAX_WALL_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise DescriptionError(f"xacro ran past the limit of {MAX_WALL_SECONDS} s") from None
    except OSError as error:
        raise DescriptionError(f"xacro could not be started: {error}") from None
    if worker.returncode < 0:
        raise DescriptionError(
            f"xacro was stopped; the limit is {MAX_CPU_SECONDS} s of processor time"
        )
    if worker.returncode:
        raise DescriptionError(f"xacro's process failed with status {worker.returncode}")
    reply = json.loads(worker.stdout.splitlines()[-1])
    if "error" in reply:
        raise DescriptionError(f"xacro: {reply['error']}")
    return reply["text"], reply["unused"]


def parse_xacro_args(args: XacroArgs | None) -> dict[str, str]:
    """Arguments from a mapping, or from `name:=value` words in a list or in one string."""
    if isinstance(args, Mapping):
        return {
            str(name): str(value).lower() if isinstance(value, bool) else str(value)
            for name, value in args.items()
        }
    try:
        words = shlex.split(args) if isinstance(args, str) else list(args or ())
    except (TypeError, ValueError) as error:
        raise DescriptionError(f"xacro_args cannot be read: {error}") from None
    for word in words:
        if not isinstance(word, str) or ":=" not in word[1:]:
            raise DescriptionError(f"a xacro argument is written name:=value, not {quote(word)}")
    return dict(word.split(":=", 1) for word in words)
