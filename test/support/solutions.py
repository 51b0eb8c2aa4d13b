"""Checks on the lists that `ik_all` returns."""

import numpy as np

from robot_kinematics.spatial.transforms import rotation_vector
from robot_kinematics.tasks.task import as_task


def distances(arm, solutions, q):
    """The largest joint difference of each row from `q`, the short way round."""
    apart = np.asarray(solutions) - q
    turned = (apart + np.pi) % (2 * np.pi) - np.pi
    return np.abs(np.where(arm.chain.periodic, turned, apart)).max(axis=-1)


def contains(arm, solutions, q, tolerance=1e-6):
    return bool((distances(arm, solutions, q) < tolerance).any())


def assert_sound(arm, pose, solutions, task="pose"):
    """Every row meets the goal to 1e-9, and no two are the same."""
    assert solutions.shape == (len(solutions), arm.dof)
    if task == "pose":
        assert np.abs(arm.fk(solutions) - pose).max(initial=0) < 1e-9
    else:
        assert all(max(as_task(task).distance(tool, pose)) < 1e-9 for tool in arm.fk(solutions))
    apart = distances(arm, solutions[:, None], solutions[None]) + np.eye(len(solutions))
    assert apart.min(initial=1) > 1e-6


def assert_recalls(arm, configurations, task="pose", tolerance=1e-6):
    """Each configuration is among its pose's solutions, unless it lies on a curve of them."""
    poses = arm.fk(configurations)
    results = arm.ik_all(poses, limits=False, task=task)
    for q, pose, solutions in zip(configurations, poses, results, strict=True):
        assert_sound(arm, pose, solutions, task)
        if not contains(arm, solutions, q, tolerance):
            assert len(solutions) > 0, q.tolist()
            assert lies_on_curve(arm, q), q.tolist()
            assert contains(arm, arm.ik_all(pose, q, limits=False, task=task), q), q.tolist()


def lies_on_curve(arm, q):
    """Whether the arm can move a real distance from `q` while its tool stays still."""
    _, strengths, motions = np.linalg.svd(arm.jacobian(q))
    idle = motions[strengths < 1e-7]
    if len(idle) == 0:
        return False
    mixtures = np.random.default_rng(0).normal(size=(30, len(idle)))
    return any(_stays_at_goal(arm, q, mix @ idle / np.linalg.norm(mix)) for mix in mixtures)


def _stays_at_goal(arm, q, direction):
    goal, moved = arm.fk(q), q + 0.03 * direction
    for _ in range(40):
        tool = arm.fk(moved)
        turn = rotation_vector(goal[:3, :3] @ tool[:3, :3].T)
        error = np.concatenate([goal[:3, 3] - tool[:3, 3], turn, [0]])
        if np.abs(error).max() < 3e-11:
            return True
        rows = np.vstack([arm.jacobian(moved), direction])
        moved = moved + np.linalg.lstsq(rows, error, rcond=1e-9)[0].clip(-0.1, 0.1)
    return False


def round_configurations(arm, count, seed=0):
    """Multiples of 45°, and for half of them of 90°; slides in steps of 0.1 m."""
    steps = np.random.default_rng(seed).integers(-3, 5, (count, arm.dof))
    steps[::2] -= steps[::2] % 2
    return steps * np.where(arm.chain.prismatic, 0.1, np.pi / 4)
