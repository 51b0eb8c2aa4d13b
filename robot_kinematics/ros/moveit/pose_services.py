"""compute_ik and compute_fk."""

from __future__ import annotations

from typing import Any

from geometry_msgs.msg import PoseStamped

from robot_kinematics.ros.messages import pose_from_message, pose_message, seconds, time_message
from robot_kinematics.ros.moveit.candidates import Goal, candidates
from robot_kinematics.ros.moveit.codes import Code, Refusal, refusing
from robot_kinematics.ros.moveit.joint_windows import JointWindows
from robot_kinematics.ros.moveit.scene import Scene
from robot_kinematics.ros.moveit.settings import ServiceSettings
from robot_kinematics.ros.moveit.validity import ValidityChecker
from robot_kinematics.ros.moveit.waits import Deadline
from robot_kinematics.spatial.transforms import inverse
from robot_kinematics.tasks.task import as_task

# Clients ask for a few milliseconds, which is enough only for a check inside move_group.
_LEAST_CHECKING_TIME = 0.5


async def answer_ik(
    scene: Scene, request: Any, response: Any, settings: ServiceSettings, checker: ValidityChecker
) -> None:
    """Put the valid solution nearest the seed of a PositionIKRequest in `response`."""
    goals = [_goal(scene, request.group_name, *target) for target in _targets(request)]
    windows = JointWindows(scene.model.robot, request.constraints.joint_constraints)
    timeout = seconds(request.timeout)
    search_time = min(timeout, settings.max_search_time) if timeout > 0 else None
    states = candidates(goals, scene.state, windows, as_task(settings.task), search_time)
    criteria = scene.criteria(request.group_name, request.avoid_collisions, request.constraints)
    if criteria is None:
        solution = next(states)
    else:
        allowed = max(timeout, _LEAST_CHECKING_TIME) if timeout > 0 else settings.moveit_timeout
        deadline = Deadline(min(allowed, settings.moveit_timeout))
        solution = dict(await checker.first_valid(states, criteria, deadline))
    scene.write(response.solution, solution)


def answer_fk(scene: Scene, request: Any, response: Any, now: float) -> None:
    """Put the links' poses in `response`. Those that exist are given even if others do not."""
    if not request.fk_link_names:
        raise Refusal(Code.INVALID_LINK_NAME, "the request names no link")
    model, frame = scene.model, request.header.frame_id
    frame_to_root = inverse(scene.link_to_frame(model.robot.root, frame))
    unknown = []
    for name in request.fk_link_names:
        link = model.find_link(name)
        if link is None:
            unknown.append(name)
            continue
        pose = frame_to_root @ model.pose(link, scene.state)
        message = PoseStamped(pose=pose_message(pose))
        message.header.frame_id, message.header.stamp = frame or scene.frame, time_message(now)
        response.pose_stamped.append(message)
        response.fk_link_names.append(name)
    if unknown:
        raise model.no_such_link(unknown[0])


def _targets(request: Any) -> list[tuple[str, PoseStamped]]:
    """Each link with its pose. The lists, when they are used, override the single fields."""
    poses, links = request.pose_stamped_vector, request.ik_link_names
    if not poses and len(links) <= 1:
        return [(links[0] if links else request.ik_link_name, request.pose_stamped)]
    if len(poses) == 1 and not links:
        return [(request.ik_link_name, poses[0])]
    if len(poses) != len(links):
        reason = f"the request has {len(poses)} poses for {len(links)} links"
        raise Refusal(Code.INVALID_LINK_NAME, reason)
    return list(zip(links, poses, strict=True))


def _goal(scene: Scene, group: str, link: str, pose: PoseStamped) -> Goal:
    arm = scene.model.arm(group, link)
    with refusing(Code.INVALID_GOAL_CONSTRAINTS, "the pose is not valid: "):
        in_frame = pose_from_message(pose.pose)
    return Goal(arm, scene.link_to_frame(arm.base, pose.header.frame_id) @ in_frame)
