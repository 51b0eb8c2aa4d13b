"""From the words on the command line to an exit code."""

from __future__ import annotations

import importlib
import os
import sys
from collections.abc import Sequence

from robot_kinematics import __version__
from robot_kinematics.cli.options import Parser
from robot_kinematics.cli.output import check_destinations, deliver
from robot_kinematics.cli.report import NoAnswer, printable
from robot_kinematics.description.messages import quote, suggest
from robot_kinematics.errors import InputError, KinematicsError

PROGRAM = "robot-kinematics"
COMMANDS = {
    "info": "the chain, its limits, solver and DH table, and warnings about the file",
    "fk": "the tool's pose at given joint positions",
    "ik": "every joint solution for a pose, or for a CSV of poses",
    "jacobian": "the Jacobian, its singular values and its ellipsoids",
    "plan": "a timed move to joint positions, to a pose or along a path",
    "workspace": "where the tool reaches, how well and in how many ways",
    "singularities": "singularity branches and aspects, a path's check, cuspidality",
    "convert": "a description to URDF or a DH table; a rotation to its other forms",
}
DONE, NO_ANSWER, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 0, 1, 2, 130, 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit code. A failure's cause is one line on stderr."""
    try:
        failure = _run(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except SystemExit:  # argparse has printed the help
        return DONE
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except BrokenPipeError:
        # Python flushes once more on its way out, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except NoAnswer as error:
        return _fail(str(error), NO_ANSWER)
    except (KinematicsError, OSError) as error:
        return _fail(str(error), BAD_INPUT)
    return _fail(failure, NO_ANSWER) if failure else DONE


def _run(words: list[str]) -> str | None:
    if not words:
        print(_overview())
        raise InputError("name a command")
    name = words[0]
    if name in ("-h", "--help", "help", "--version"):
        print(f"{PROGRAM} {__version__}" if name == "--version" else _overview())
        return None
    if name not in COMMANDS:
        raise InputError(f"there is no command {quote(name)}{suggest(name, COMMANDS)}")
    # Only the chosen command is imported: some of the others take longer to load than fk to run.
    command = importlib.import_module(f"robot_kinematics.cli.commands.{name}")
    parser = Parser(f"{PROGRAM} {name}", command.__doc__)
    command.configure(parser)
    options = parser.parse(words[1:])
    check_destinations(options)
    report = command.run(options)
    deliver(report, options)
    return report.failure


def _overview() -> str:
    commands = "".join(f"  {name:<15}{purpose}\n" for name, purpose in COMMANDS.items())
    return (
        f"usage: {PROGRAM} COMMAND ROBOT [numbers] [options]\n\n{commands}\n"
        "ROBOT is a URDF, xacro or DH file, or rx90, puma560, scara, ur5e or panda.\n"
        f"'{PROGRAM} COMMAND --help' gives the options and examples."
    )


def _fail(cause: str, code: int) -> int:
    line = " ".join(part.strip() for part in cause.splitlines())
    print(f"{PROGRAM}: {printable(line)}", file=sys.stderr)
    return code
