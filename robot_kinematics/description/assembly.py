"""Loose links and joints checked and put in order as one tree."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from robot_kinematics.description.messages import listing, quote, suggest
from robot_kinematics.description.robot import Joint, JointLimits, Link, Mimic, Robot
from robot_kinematics.description.text.numbers import MAX_MAGNITUDE
from robot_kinematics.errors import DescriptionError
from robot_kinematics.spatial.transforms import matrix_from_rotation_vector

MAX_JOINTS = 10_000

Named = TypeVar("Named", Link, Joint)


def assemble(name: str, links: Sequence[Link], joints: Sequence[Joint]) -> Robot:
    """A Robot whose joints run from the root outward and whose mimics follow a free joint."""
    check_joint_count(len(joints))
    if not links:
        raise DescriptionError("has no <link>")
    links_by_name = _by_name("link", links)
    joints_by_name = _resolve_mimics(_by_name("joint", joints))
    carrier: dict[str, str] = {}
    children: dict[str, list[Joint]] = {link: [] for link in links_by_name}
    for joint in joints_by_name.values():
        for role, link in (("parent", joint.parent), ("child", joint.child)):
            if link not in links_by_name:
                raise DescriptionError(
                    f"joint {quote(joint.name)}: its {role} link {quote(link)} is not defined"
                    + suggest(link, links_by_name)
                )
        if carrier.setdefault(joint.child, joint.name) != joint.name:
            raise DescriptionError(
                f"link {quote(joint.child)} has two parents, through joints"
                f" {listing([carrier[joint.child], joint.name])}; a tree cannot close a loop"
            )
        children[joint.parent].append(joint)

    roots = [link for link in links_by_name if link not in carrier]
    if len(roots) > 1:
        raise DescriptionError(f"has several root links that no joint connects: {listing(roots)}")
    ordered: dict[str, Joint] = {}
    pending = children[roots[0]][::-1] if roots else []
    while pending:
        joint = pending.pop()
        ordered[joint.name] = joint
        pending.extend(reversed(children[joint.child]))
    if len(ordered) < len(joints):
        loop = [joint for joint in joints_by_name if joint not in ordered]
        raise DescriptionError(f"joints {listing(loop)} form a loop (cycle) that has no root link")
    return Robot(name, roots[0], links_by_name, ordered)


def check_joint_count(count: int) -> None:
    """Refuse more joints than the limit, before any work is spent on them."""
    if count > MAX_JOINTS:
        raise DescriptionError(f"has {count} joints, more than the limit of {MAX_JOINTS}")


def _by_name(kind: str, items: Iterable[Named]) -> dict[str, Named]:
    named: dict[str, Named] = {}
    for item in items:
        if item.name in named:
            raise DescriptionError(f"{kind} {quote(item.name)} is defined twice")
        named[item.name] = item
    return named


def _resolve_mimics(joints: dict[str, Joint]) -> dict[str, Joint]:
    """Point every mimic at a joint that mimics none. Each joint is visited once."""
    resolved = dict(joints)
    done: set[str] = set()
    for name in joints:
        followers: dict[str, Mimic] = {}
        while name not in done and (mimic := joints[name].mimic) is not None:
            if name in followers:
                raise DescriptionError(f"the mimic joints {listing(followers)} form a cycle")
            if mimic.leader not in joints:
                raise DescriptionError(
                    f"joint {quote(name)} mimics {quote(mimic.leader)}, which is not defined"
                    + suggest(mimic.leader, joints)
                )
            followers[name] = mimic
            name = mimic.leader
        for follower, mimic in reversed(followers.items()):
            resolved[follower] = _follow(joints[follower], mimic, resolved[mimic.leader])
            done.add(follower)
    return {name: _freeze_if_leader_is_fixed(joint, joints) for name, joint in resolved.items()}


def _follow(joint: Joint, mimic: Mimic, leader: Joint) -> Joint:
    if leader.mimic is not None:
        mimic = Mimic(
            leader.mimic.leader,
            mimic.multiplier * leader.mimic.multiplier,
            mimic.multiplier * leader.mimic.offset + mimic.offset,
        )
        if max(abs(mimic.multiplier), abs(mimic.offset)) > MAX_MAGNITUDE:
            raise DescriptionError(f"joint {quote(joint.name)}: its mimic ratio is too large")
    return replace(joint, mimic=mimic)


def _freeze_if_leader_is_fixed(joint: Joint, joints: dict[str, Joint]) -> Joint:
    """People disable a gripper by fixing its leader, which holds each follower at its offset."""
    if joint.mimic is None or (leader := joints[joint.mimic.leader]).moves:
        return joint
    if leader.kind != "fixed":
        raise DescriptionError(f"joint {quote(joint.name)} cannot mimic a {leader.kind} joint")
    motion = np.eye(4)
    if joint.kind == "prismatic":
        motion[:3, 3] = joint.axis * joint.mimic.offset
    else:
        motion[:3, :3] = matrix_from_rotation_vector(joint.axis * joint.mimic.offset)
    origin = joint.origin @ motion
    return replace(joint, kind="fixed", origin=origin, limits=JointLimits(), mimic=None)
