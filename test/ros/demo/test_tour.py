import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.ros.demo.isolation import PrivateDomain
from robot_kinematics.ros.demo.scoring import Score
from robot_kinematics.ros.demo.tour import plan_tour
from robot_kinematics.ros.sim.start import roomy_start
from support.robots import BUNDLED, bundled_arm, real_arm, real_names


def check_tour(arm):
    start = roomy_start(arm)
    legs = plan_tour(arm, start).legs
    assert [leg.kind for leg in legs] == ["pose", "pose", "pose", "line", "path", "servo"]
    assert all(arm.ik(leg.poses[-1], start, task=leg.task) for leg in legs)
    assert np.linalg.norm(np.diff(legs[3].trace, axis=0)) > 0.01


@pytest.mark.parametrize("name", BUNDLED)
def test_each_bundled_arm_has_a_tour(name):
    check_tour(bundled_arm(name))


@pytest.mark.parametrize("name", real_names())
def test_each_real_arm_has_a_tour(name):
    check_tour(real_arm(name))


def test_a_leg_passes_only_if_it_was_really_driven():
    arm = bundled_arm("ur5e")
    circle = plan_tour(arm, roomy_start(arm)).legs[4]
    driven = np.concatenate([circle.poses[-1:], circle.poses])
    astray, short = driven.copy(), driven.copy()
    astray[5, :3, 3] += 0.002
    short[-1] = short[-1] @ rk.pose(rpy=[0.01, 0, 0])
    assert "reached" in str(Score(circle, 0, 1, driven))
    for tool, problem in ((astray, ""), (short, ""), (driven[[0, -1]], ""), (driven, "aborted")):
        assert not Score(circle, 0, 1, tool, problem).passed


def test_private_domains_differ_from_each_other_and_from_the_users(monkeypatch):
    monkeypatch.setenv("ROS_DOMAIN_ID", "50")
    domains = [PrivateDomain() for _ in range(20)]
    for domain in domains:
        domain.release()
    assert len({domain.number for domain in domains} - {50}) == 20
