import pytest

from robot_kinematics.ros.servoing.joint_order import JointOrder

ARM = ["a", "b", "c"]


def answered(controller, given=(), by_name=False):
    order = JointOrder(ARM, given, "/arm/commands", by_name)
    assert order.observe(10.0, 1, True, False)
    order.answer(controller)
    order.observe(10.1, 1, True, False)
    return order


def test_the_controllers_order_is_taken():
    order = answered(["c", "a", "b"])
    assert (order.order, order.problem, order.confirmed) == (["c", "a", "b"], "", True)


@pytest.mark.parametrize(
    ("controller", "given", "by_name"),
    [
        (["a", "b"], (), False),
        (["a", "b", "c", "finger"], (), False),
        (["a", "b", "b"], (), False),
        (["c", "b", "a"], ARM, False),
        (["a", "b"], (), True),
    ],
)
def test_a_mismatch_forbids_motion_and_shows_both_lists(controller, given, by_name):
    order = answered(controller, given, by_name)
    assert order.mismatch
    assert str(controller) in order.problem
    assert str(ARM) in order.problem


def test_a_trajectory_controller_may_have_any_order():
    assert not answered(["c", "b", "a"], ARM, by_name=True).problem


def test_a_topic_without_a_subscriber_is_named():
    order = JointOrder(ARM, (), "/arm/commands")
    assert not order.observe(10.0, 0, False, False)
    assert order.problem == "nothing subscribes to the command topic /arm/commands"


@pytest.mark.parametrize(("given", "expected"), [((), ARM), (["b", "c", "a"], ["b", "c", "a"])])
def test_the_order_is_assumed_only_once_no_controller_has_shown_itself(given, expected):
    order = JointOrder(ARM, given, "/arm/commands")
    order.observe(10.0, 1, False, False)
    assert "waiting" in order.problem
    order.observe(11.1, 1, False, False)
    assert (order.order, order.problem, order.confirmed) == (expected, "", False)


def test_a_controller_that_does_not_answer_is_asked_again_and_waited_for():
    order = JointOrder(ARM, (), "/arm/commands")
    assert [order.observe(now, 1, True, False) for now in (10, 10.5, 11, 60)] == [1, 0, 1, 1]
    assert "waiting" in order.problem


@pytest.mark.parametrize("moving", [False, True])
def test_a_new_subscriber_is_asked_about_but_does_not_interrupt_a_motion(moving):
    order = answered(ARM)
    assert order.observe(20.0, 2, True, moving)
    assert bool(order.problem) != moving


def test_an_answer_from_before_the_robot_ran_is_checked_again():
    order = JointOrder(ARM, (), "/arm/commands")
    assert order.observe(10.0, 1, True, False, running=False)
    order.answer([])
    order.observe(10.1, 1, True, False, running=False)
    assert "waiting" in order.problem
    assert order.observe(10.2, 1, True, False, running=True)
    assert "waiting" in order.problem


def test_a_subscriber_that_is_known_to_be_no_controller_is_waited_for_only_briefly():
    order = JointOrder(ARM, (), "/arm/commands")
    for now, waits in ((10.0, True), (10.2, True), (10.3, False)):
        order.observe(now, 1, False, False, may_be_controller=lambda: False)
        assert bool(order.problem) == waits


def test_a_controller_that_joins_a_recorder_gets_its_time_to_show_itself():
    order = JointOrder(ARM, (), "/arm/commands")
    for now, subscribers, waits in ((10, 1, True), (20, 1, False), (30, 2, True), (30.9, 2, True)):
        order.observe(now, subscribers, False, False)
        assert bool(order.problem) == waits
