"""Finding a robot's arms from the shape of its tree and the customary names of its links."""

from __future__ import annotations

import re

from robot_kinematics.description.robot import Joint, Robot

_FINGER = re.compile(r"finger|jaw|claw|knuckle|thumb", re.IGNORECASE)
_GRIPPER = re.compile(r"grip", re.IGNORECASE)
_WRIST = re.compile(r"wrist|roll|pitch|yaw|rot", re.IGNORECASE)
# Sensors, and the links that only hold collision shapes, which Franka's files end in "_sc".
_NOT_A_TOOL = re.compile(
    r"camera|sensor|optical|lidar|laser|accelerometer|collision"
    r"|(?<![a-z])(imu|ft|cam|range|sc)(?![a-z])",
    re.IGNORECASE,
)
# Names of tool frames, best first. Each counts more at the end of a name than inside it.
_TOOL_WORDS = ("tcp", "tool_?0", "end_?effector|eef?|tool|tool_?tip|tip|grasp", "flange")
_TOOL_NAMES = [
    re.compile(rf"(?<![a-z])({word}){ending}", re.IGNORECASE)
    for word in _TOOL_WORDS
    for ending in (r"(_link|_frame)?$", r"(?![a-z])")
]
_LONGEST_FINGER = 4
_SHORTEST_ARM = 3
_ALWAYS_AN_ARM = 4


def find_tips(robot: Robot, base: str) -> list[str]:
    """The tool link of each arm that starts at `base`, or at a link that it is fixed to."""
    # A robot that is all fingers is a hand, and its fingers are then the arms.
    for fingers in (_find_fingers(robot), set()):
        reach = _reach(robot, fingers)
        start = base
        while not reach[start] and start != robot.root and not robot.parent_joint[start].moves:
            start = robot.parent_joint[start].parent
        if reach[start]:
            ends = _arm_ends(robot, start, reach, fingers)
            return [tip for end in ends for tip in _tool_links(robot, end, fingers)]
    return []


def _is_driven(joint: Joint) -> bool:
    return joint.moves and joint.mimic is None


def _reach(robot: Robot, fingers: set[str]) -> dict[str, int]:
    """For each link, the most driven joints on a path outward from it, fingers left out."""
    reach = dict.fromkeys(robot.links, 0)
    for joint in reversed(robot.joints.values()):
        if joint.name not in fingers:
            reach[joint.parent] = max(reach[joint.parent], reach[joint.child] + _is_driven(joint))
    return reach


def _find_fingers(robot: Robot) -> set[str]:
    """The joints at which a gripper's moving parts begin, and those that mimic them."""
    reach = _reach(robot, set())
    body, depth = {robot.root: robot.root}, {robot.root: 0}
    branches: dict[str, list[Joint]] = {}
    for joint in robot.joints.values():
        body[joint.child] = joint.child if joint.moves else body[joint.parent]
        depth[joint.child] = depth[joint.parent] + _is_driven(joint)
        if joint.moves:
            branches.setdefault(body[joint.parent], []).append(joint)
    leads_to_flange = {name: bool(re.search("tool_?0|flange", name)) for name in robot.links}
    for joint in reversed(robot.joints.values()):
        leads_to_flange[joint.parent] |= leads_to_flange[joint.child]

    fingers: set[str] = set()
    for palm, joints in branches.items():
        driven = [joint for joint in joints if _is_driven(joint)]
        longest = max((1 + reach[joint.child] for joint in driven), default=0)
        leaders = {joint.mimic.leader for joint in joints if joint.mimic}
        is_hand = len(driven) > 1 or (longest == 1 and driven[0].name in leaders)
        is_hand &= depth[palm] >= max(_SHORTEST_ARM, longest + 1) and longest <= _LONGEST_FINGER
        for joint in driven:
            is_last = joint.child not in branches or not reach[joint.child]
            if not leads_to_flange[joint.child] and (is_hand or _named_finger(joint, is_last)):
                fingers.add(joint.name)
    followers = (joint for joint in robot.joints.values() if joint.mimic)
    return fingers | {j.name for j in followers if j.mimic and j.mimic.leader in fingers}


def _named_finger(joint: Joint, is_last: bool) -> bool:
    if _FINGER.search(joint.name) or _FINGER.search(joint.child):
        return True
    return is_last and bool(_GRIPPER.search(joint.name)) and not _WRIST.search(joint.name)


def _arm_ends(robot: Robot, start: str, reach: dict[str, int], fingers: set[str]) -> list[str]:
    """The link after each arm's last driven joint. A much shorter branch is not an arm."""
    ends, pending = [], [start]
    while pending:
        link = pending.pop()
        if not reach[link]:
            ends.append(link)
        for joint in reversed(robot.child_joints[link]):
            length = 0 if joint.name in fingers else reach[joint.child] + _is_driven(joint)
            if 2 * length > reach[link] or length >= _ALWAYS_AN_ARM:
                pending.append(joint.child)
    return ends


def _tool_links(robot: Robot, end: str, fingers: set[str]) -> list[str]:
    """The best tool frames among the links that an arm's last joint carries."""

    def carried(link: str) -> list[Joint]:
        return [
            joint
            for joint in robot.child_joints[link]
            if joint.name not in fingers and (joint.kind == "fixed" or joint.mimic)
        ]

    links = [end]
    for link in links:
        links.extend(joint.child for joint in carried(link))
    for pattern in _TOOL_NAMES:
        named = [link for link in links if pattern.search(link) and not _NOT_A_TOOL.search(link)]
        if named:
            return _outermost(robot, links, named)

    # With no telling name, follow the links outward, up to a sensor or a gripper's palm.
    def is_palm(link: str) -> bool:
        return any(joint.name in fingers for joint in robot.child_joints[link])

    def is_arm(link: str) -> bool:
        return not (_NOT_A_TOOL.search(link) or _FINGER.search(link) or is_palm(link))

    links = [end]
    for link in links:
        if not is_palm(link):
            links.extend(joint.child for joint in carried(link) if is_arm(joint.child))
    return _outermost(robot, links, links)


def _outermost(robot: Robot, links: list[str], among: list[str]) -> list[str]:
    """Those of `among` that carry no other. `links` is their subtree, parents first."""
    wanted, carriers = set(among), set()
    for link in reversed(links[1:]):
        if link in wanted or link in carriers:
            carriers.add(robot.parent_joint[link].parent)
    return [link for link in among if link not in carriers]
