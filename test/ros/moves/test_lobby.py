from types import SimpleNamespace

import pytest

import robot_kinematics as rk
from robot_kinematics.ros.moves.lobby import Lobby


@pytest.fixture
def node():
    node = SimpleNamespace(hindrance="no joint states", time=0.0, reports=[], submitted=[])
    node.report = lambda *report: node.reports.append(report)
    node.lobby = Lobby(lambda: node.hindrance, node, lambda: node.time)
    node.send = lambda name: node.lobby.enter(name, lambda: node.submitted.append(name))
    return node


def become_ready(node):
    node.hindrance = ""
    node.lobby.tick()


def test_the_newest_early_target_waits_and_says_for_what(node):
    node.send("first")
    node.send("second")
    become_ready(node)
    node.lobby.tick()
    assert node.submitted == ["second"]
    assert node.reports == [
        ("first", "planning", "on hold: no joint states"),
        ("first", "preempted", "a newer target replaced it"),
        ("second", "planning", "on hold: no joint states"),
    ]


def test_it_does_not_wait_for_long(node):
    node.send("first")
    node.time = 3.1
    node.lobby.tick()
    become_ready(node)
    assert node.reports[-1] == ("first", "rejected", "no joint states")
    assert node.submitted == []


def test_a_stop_drops_it(node):
    node.send("first")
    node.lobby.clear("stopped", "enough")
    become_ready(node)
    assert node.reports[-1] == ("first", "stopped", "enough")
    assert node.submitted == []


def test_once_the_node_has_been_ready_nothing_waits(node):
    become_ready(node)
    node.hindrance = "stale"
    node.send("first")
    become_ready(node)
    assert node.reports == [("first", "rejected", "stale")]
    assert node.submitted == []


def test_a_target_that_proves_bad_is_rejected(node):
    node.lobby.enter("first", lambda: rk.pose([0, 0, 0], [0, 0, 0, 0]))
    become_ready(node)
    assert node.reports[-1][:2] == ("first", "rejected")
    assert "quaternion" in node.reports[-1][2]
