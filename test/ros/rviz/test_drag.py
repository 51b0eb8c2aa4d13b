import pytest

import robot_kinematics as rk
from robot_kinematics.ros.rviz.drag import Drag

HERE, THERE, YONDER = (rk.pose((x, 0, 0)) for x in range(3))


@pytest.fixture
def drag():
    placed = Drag(timeout=2.0)
    placed.note_placement(HERE, 0.0)
    return placed


def test_a_handle_dragged_away_and_back_is_still_a_target(drag):
    drag.press("a", HERE, 0.0)
    drag.move("a", THERE, 0.1)
    assert drag.release("a", HERE, 0.2) is HERE


def test_a_handle_held_still_for_long_may_yet_be_dropped(drag):
    drag.press("a", HERE, 0.0)
    drag.move("a", THERE, 0.1)
    assert drag.target(60.0) is None
    assert drag.release("a", THERE, 60.0) is THERE


def test_a_second_client_waits_until_the_first_has_lapsed(drag):
    drag.press("a", HERE, 0.0)
    drag.move("a", THERE, 0.1)
    drag.press("b", HERE, 0.2)
    assert drag.release("b", YONDER, 0.3) is None
    assert drag.target(0.3) is THERE
    drag.press("b", HERE, 5.0)
    assert drag.release("b", YONDER, 5.1) is YONDER


def test_a_release_with_no_press_counts_only_while_the_arm_is_still(drag):
    """RViz sends one when a turn of the camera ends on the handle, with the pose that it shows."""
    assert drag.release("a", HERE, 1.0) is None
    assert drag.release("a", THERE, 2.0) is THERE
    drag.note_placement(YONDER, 3.0)
    assert drag.release("a", HERE, 3.1) is None


def test_a_voided_drag_gives_nothing_and_the_next_is_good(drag):
    drag.press("a", HERE, 0.0)
    drag.void()
    drag.move("a", THERE, 0.1)
    assert drag.target(0.1) is None
    assert drag.release("a", THERE, 0.2) is None
    drag.void()
    drag.press("a", HERE, 0.3)
    assert drag.release("a", THERE, 0.4) is THERE
