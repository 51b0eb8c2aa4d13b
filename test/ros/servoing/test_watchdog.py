import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.ros.servoing.settings import ServoNodeSettings
from robot_kinematics.ros.servoing.watchdog import CHECK_PERIOD, Heartbeat, Watchdog

BEAT = Heartbeat("/arm/commands", 6, ServoNodeSettings.watchdog_timeout, True)


def zeros_between(watchdog, start, end):
    return [now for now in np.arange(start, end, CHECK_PERIOD) if watchdog.zero_is_due(now)]


def test_silence_in_motion_gives_zeros_within_100_ms_and_then_none():
    watchdog = Watchdog()
    assert zeros_between(watchdog, 0, 1) == []
    for now in np.arange(1, 2.005, 0.01):
        watchdog.hear(BEAT, now)
        assert zeros_between(watchdog, now, now + 0.009) == []
    zeros = zeros_between(watchdog, 2.01, 5)
    assert 2.05 < zeros[0] < 2.08
    assert zeros[0] < zeros[-1] < 2.2
    assert watchdog.tripped
    assert not watchdog.armed


def test_the_death_of_an_idle_servo_disturbs_nobody():
    watchdog = Watchdog()
    watchdog.hear(BEAT, 0)
    watchdog.hear(BEAT._replace(commanding=False), 0.01)
    assert zeros_between(watchdog, 0.01, 1) == []


def test_a_watchdog_that_was_held_up_itself_waits_one_check_and_no_more():
    watchdog = Watchdog()
    watchdog.hear(BEAT, 0)
    assert [watchdog.zero_is_due(now) for now in (0.5, 1.0)] == [False, True]


def test_a_heartbeat_survives_as_text():
    odd = BEAT._replace(topic='a"b\n')
    assert Heartbeat.from_text(odd.to_text()) == odd


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[1]",
        "[" * 100_000,
        '{"topic": "t"}',
        BEAT._replace(joints=10**9).to_text(),
        BEAT._replace(timeout=float("nan")).to_text(),
        BEAT._replace(timeout="soon").to_text(),
        BEAT._replace(topic=3).to_text(),
    ],
    ids=range(8),
)
def test_other_text_is_refused(text):
    with pytest.raises(rk.InputError, match="heartbeat"):
        Heartbeat.from_text(text)
