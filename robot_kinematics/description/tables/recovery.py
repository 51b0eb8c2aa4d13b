"""The Denavit-Hartenberg or Sheth table of any chain."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.messages import quote, suggest
from robot_kinematics.description.robot import Joint, Robot
from robot_kinematics.description.tables.table import PARAMETERS, Row, Table, constants_around_pair
from robot_kinematics.errors import InputError
from robot_kinematics.spatial.transforms import inverse, pose

# Axes tilted by t have their common normal about 1/t away, which costs rounding of 1e-16/t.
# Calling them parallel costs t. The two balance here.
_PARALLEL = 1e-8
_ROUNDING = 1e-12
_FAR = 10.0


class _Chain(Protocol):
    """What is needed of `kinematics.Chain`: `fixed[0] Z(motions[0]) fixed[1] ...`."""

    @property
    def robot(self) -> Robot: ...
    @property
    def fixed(self) -> Array: ...
    @property
    def motions(self) -> Sequence[Any]: ...


class _Arm(Protocol):
    @property
    def chain(self) -> _Chain: ...


def recover_table(arm: _Arm, convention: str = "classic") -> Table:
    """A table with the forward kinematics, joint names, signs, zeros and limits of `arm`.

    Of a common normal's two directions, the one that needs the smaller joint offset is taken.
    What the rows cannot hold at either end goes into the table's `base` and `tool`.
    """
    if not isinstance(convention, str) or convention not in PARAMETERS:
        raise InputError(f"unknown convention {quote(convention)}{suggest(convention, PARAMETERS)}")
    if not hasattr(arm, "chain"):
        raise InputError(f"arm must be an Arm, as load_arm returns, not {arm!r:.60}")
    chain = arm.chain
    if convention == "sheth":
        base, parameters, tool = _sheth(chain.fixed)
    else:
        base, parameters, tool = _classic(chain.fixed)
    if convention == "modified":
        parameters, tool = _modified(parameters, tool)
    joints = [chain.robot.joints[motion.joint] for motion in chain.motions]
    rows = [
        _row(joint, {key: _tidy(values[key]) for key in PARAMETERS[convention]})
        for joint, values in zip(joints, parameters, strict=True)
    ]
    notes = _notes(rows, size=float(np.linalg.norm(chain.fixed[:, :3, 3], axis=1).sum()))
    rows = _with_outside_leaders(rows, chain.robot)
    return Table(chain.robot.name, convention, tuple(rows), base, tool, notes=notes)


def _classic(fixed: Array) -> tuple[Array, list[dict[str, float]], Array]:
    point, axis = fixed[0, :3, 3], fixed[0, :3, 2]
    base = pose(point - (point @ axis) * axis, axis=axis)
    # What the rows so far leave over is carried on, so that no error builds up.
    rest, parameters = inverse(base) @ fixed[0], []
    for index, constant in enumerate(fixed[1:], 2):
        rest = rest @ constant
        parameters.append(_to_axis(rest) if index < len(fixed) else _toward_frame(rest))
        rest = _after(parameters[-1], rest)
    return base, parameters, rest


def _modified(classic: list[dict[str, float]], tool: Array) -> tuple[list[dict[str, float]], Array]:
    """The same normals, with each a and alpha one row further on."""
    earlier = [{"a": 0.0, "alpha": 0.0}, *classic[:-1]]
    rows = [
        {**row, "a": last["a"], "alpha": last["alpha"]}
        for row, last in zip(classic, earlier, strict=True)
    ]
    return rows, constants_around_pair("classic", classic[-1])[1] @ tool


def _sheth(fixed: Array) -> tuple[Array, list[dict[str, float]], Array]:
    parameters = []
    for constant in fixed[1:]:
        normal = _to_axis(constant)
        rest = _after(normal, constant)
        ending = {"b": rest[2, 3], "beta": math.atan2(rest[1, 0], rest[0, 0])}
        parameters.append({**normal, "c": normal["d"], "gamma": normal["theta"], **ending})
    return np.array(fixed[0]), parameters, np.eye(4)


def _to_axis(frame: Array) -> dict[str, float]:
    """The classic parameters of the common normal from the z axis to `frame`'s z axis."""
    (ux, uy, uz), (px, py, pz) = frame[:3, 2].tolist(), frame[:3, 3].tolist()
    parallel = math.hypot(ux, uy) < _PARALLEL
    nx, ny = (px, py) if parallel else (-uy, ux)
    if math.hypot(nx, ny) < _ROUNDING:
        nx, ny = 1.0, 0.0
    if nx < -_ROUNDING * abs(ny):
        nx, ny = -nx, -ny
    theta = math.atan2(ny, nx)
    sine, cosine = math.sin(theta), math.cos(theta)
    tilt = 0.0 if parallel else ux * sine - uy * cosine
    d = 0.0 if parallel else pz + (py * cosine - px * sine) * uz / tilt
    return {"a": px * cosine + py * sine, "alpha": math.atan2(tilt, uz), "d": d, "theta": theta}


def _toward_frame(frame: Array) -> dict[str, float]:
    """The classic parameters of `frame`, or of as much of it as four can hold."""
    if abs(frame[2, 0]) > _PARALLEL:
        return {"a": 0.0, "alpha": 0.0, "d": frame[2, 3], "theta": 0.0}
    return {
        "a": frame[:3, 3] @ frame[:3, 0],
        "alpha": math.atan2(frame[2, 1], frame[2, 2]),
        "d": frame[2, 3],
        "theta": math.atan2(frame[1, 0], frame[0, 0]),
    }


def _after(parameters: dict[str, float], frame: Array) -> Array:
    before, after = constants_around_pair("classic", parameters)
    return inverse(after) @ inverse(before) @ frame


def _tidy(value: float) -> float:
    return float(value) if abs(value) > 1e-15 else 0.0


def _row(joint: Joint, parameters: dict[str, float]) -> Row:
    kind = "prismatic" if joint.kind == "prismatic" else "revolute"
    return Row(joint.name, kind, parameters, joint.limits, joint.mimic)


def _with_outside_leaders(rows: list[Row], robot: Robot) -> list[Row]:
    """A joint that drives the chain from outside it gets a row of zeros, on a branch of its own."""
    inside = {row.name for row in rows}
    leaders = dict.fromkeys(row.mimic.leader for row in rows if row.mimic)
    zeros = dict.fromkeys(rows[0].parameters, 0.0)
    extra = [_row(robot.joints[name], zeros) for name in leaders if name not in inside]
    if not extra:
        return rows
    return [replace(row, parent="frame_0") for row in (*extra, rows[0])] + rows[1:]


def _notes(rows: list[Row], size: float) -> tuple[str, ...]:
    far = [row.name for row in rows if max(map(abs, row.parameters.values())) > _FAR * (size + 1)]
    if not far:
        return ()
    return (
        f"Axes near {quote(far[0])} are almost parallel, so their common normal is far away."
        " The large offsets cancel only if every digit is kept.",
    )
