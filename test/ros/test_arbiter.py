from collections import deque
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import robot_kinematics as rk
from robot_kinematics.ros.arbiter import DISCOVERY, HEARTBEAT, LEASE, Arbiter, Claim


class Network:
    """Arbiters whose messages wait, in order, until they are delivered."""

    def __init__(self, *joints):
        self.time = 0.0
        self.links = {pair: deque() for pair in permutations(range(len(joints)), 2)}
        self.nodes = [self._node(number, names) for number, names in enumerate(joints)]
        self.run(DISCOVERY + HEARTBEAT)

    def _node(self, number, joints):
        def send(claim):
            for (sender, _), link in self.links.items():
                if sender == number:
                    link.append(claim.to_text())

        node = Arbiter(f"node{number}#x", send, lambda: self.time)
        node.joints = joints
        return node

    def deliver(self, pair):
        if self.links[pair]:
            self.nodes[pair[1]].receive(Claim.from_text(self.links[pair].popleft()))

    def flush(self, frozen=None):
        while pairs := [pair for pair, link in self.links.items() if link and pair[1] != frozen]:
            self.deliver(pairs[0])

    def run(self, duration, frozen=None):
        for _ in range(round(duration / HEARTBEAT)):
            self.time += HEARTBEAT
            for number, node in enumerate(self.nodes):
                if number != frozen:
                    node.beat()
            self.flush(frozen)

    def grant(self, number, frozen=None):
        self.nodes[number].acquire()
        self.flush(frozen)
        return self.nodes[number].acquire()


@settings(max_examples=200)
@given(st.lists(st.tuples(st.sampled_from("aaardddd"), st.permutations(range(3))), max_size=80))
def test_two_nodes_never_hold_the_arm_however_messages_are_delayed(events):
    network, holders = Network("j", "j", "j"), set()
    for action, (first, second, _) in events:
        if action == "a" and network.nodes[first].acquire():
            holders.add(first)
        elif action == "r":
            network.nodes[first].release()
            holders.discard(first)
        elif action == "d":
            network.deliver((first, second))
        assert len(holders) <= 1
    for node in network.nodes:
        node.acquire()
    network.flush()
    assert sum(node.acquire() for node in network.nodes) == 1


def test_the_holder_is_named_until_it_lets_go():
    network = Network("j", "j")
    assert network.grant(1)
    assert not network.grant(0)
    assert [node.rival for node in network.nodes] == ["node1", ""]
    network.nodes[1].release()
    assert network.grant(0)


def test_nodes_with_different_joints_do_not_hinder_each_other():
    network = Network("ab", "cd")
    assert network.grant(0)
    assert network.grant(1)


def test_a_node_that_has_just_started_waits_to_discover_its_peers():
    now = [0.0]
    alone = Arbiter("alone", lambda claim: None, lambda: now[0])
    assert not alone.acquire()
    now[0] = DISCOVERY
    assert alone.acquire()


def test_a_frozen_holder_loses_the_arm_and_knows_it_on_waking():
    network = Network("j", "j")
    assert network.grant(0)
    network.run(LEASE + 2 * HEARTBEAT, frozen=0)
    assert network.grant(1, frozen=0)
    assert not network.nodes[0].acquire()
    assert not network.grant(0)
    assert network.nodes[1].acquire()


def test_a_dead_nodes_trajectory_keeps_the_arm_until_it_ends():
    network = Network("j", "j")
    assert network.grant(0)
    network.nodes[0].reserve(10.0)
    network.run(9.0, frozen=0)
    assert not network.grant(1, frozen=0)
    network.run(1.0 + LEASE + 2 * HEARTBEAT, frozen=0)
    assert network.grant(1, frozen=0)


@pytest.mark.parametrize("text", ["", "[]", "{}", "3", "[" * 10_000, '{"sender": 1, "joints": 2}'])
def test_a_malformed_claim_is_an_input_error(text):
    with pytest.raises(rk.InputError):
        Claim.from_text(text)
