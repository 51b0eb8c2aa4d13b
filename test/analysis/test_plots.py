import io

import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.analysis import map_aspects, map_workspace, plots
from robot_kinematics.analysis.plots.bodies import arm_solids
from robot_kinematics.analysis.plots.rendering import Solid, View, render
from support.robots import bundled_arm, home
from support.textbook_arms import two_link

RED, GREEN = (1, 0, 0), (0, 1, 0)
SIDE_ON = View.of(np.array([[2.0, 2, 2], [-2, -2, -2]]), azimuth=0, elevation=1e-3)
DOLLARS = """<robot name="$a_{$"><link name="a"/><link name="$b^$"/>
  <joint name="j" type="continuous"><parent link="a"/><child link="$b^$"/></joint></robot>"""


def words_in(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    return " ".join(text.get_text() for text in figure.findobj(lambda x: hasattr(x, "get_text")))


def area_of(color, *solids):
    image = render(solids, SIDE_ON, -9, 100)
    pixel = (2 * SIDE_ON.half_width / 100) ** 2
    return (image @ (2 * np.array(color) - 1) > 0).sum() * pixel


@pytest.mark.parametrize(("kind", "area"), [("box", 6), ("cylinder", 6), ("sphere", 1.5 * np.pi)])
def test_a_solid_is_drawn_at_its_size(kind, area):
    solid = Solid(kind, np.eye(4), np.array([1, 1, 1.5]), RED)
    assert area_of(RED, solid) == pytest.approx(area, rel=0.05)


def test_the_nearer_solid_hides_the_farther():
    near = Solid("sphere", rk.pose((1, 0, 0)), np.ones(3), RED)
    far = Solid("box", rk.pose((-1, 0, 0)), np.ones(3), GREEN)
    for solids in ((near, far), (far, near)):
        assert area_of(RED, *solids) == pytest.approx(np.pi, rel=0.08)


def test_an_arm_without_shapes_gets_a_skeleton_to_its_tool():
    centers = [solid.pose[:3, 3].tolist() for solid in arm_solids(two_link(), np.zeros(2))]
    assert [0.5, 0, 0] in centers
    assert [1.3, 0, 0] in centers


def test_each_solution_has_a_panel():
    arm = bundled_arm("scara")
    figure = plots.plot_solutions(arm, arm.ik_all(arm.fk([0.2, 1, 0, -0.1])))
    first, second = (axes.images[0].get_array() for axes in figure.axes)
    assert np.abs(first - second).max() > 0.3
    assert "2 solutions" in words_in(figure)
    with pytest.raises(rk.InputError, match="no solution"):
        plots.plot_solutions(arm, np.zeros((0, 4)))


def test_flat_and_endless_ellipsoids_and_odd_names_are_drawn():
    assert "∞" in words_in(plots.plot_ellipsoids(two_link(), [0, 0]))
    assert "a_{" in words_in(plots.plot_ellipsoids(rk.load_arm(DOLLARS), [0]))


@pytest.mark.parametrize(("arm", "pictures"), [("scara", 4), ("panda", 2), (None, 2)])
def test_the_workspaces_sections(arm, pictures):
    arm = bundled_arm(arm) if arm else two_link()
    figure = plots.plot_workspace(arm, map_workspace(arm, 5000))
    assert sum(len(axes.images) for axes in figure.axes) == pictures
    assert "Manipulability" in words_in(figure)


def test_the_branches_are_named():
    arm = bundled_arm("rx90")
    words = words_in(plots.plot_aspects(arm, map_aspects(arm, resolution=60, limits=False)))
    assert all(word in words for word in ("4 aspects", "shoulder", "elbow", "joint_2 (°)"))


def test_a_trajectory_shows_each_joint_as_a_share_of_its_limit():
    arm = bundled_arm("ur5e")
    q = home(arm)
    move = rk.plan_waypoints(arm, q, arm.fk([q + 0.2, q]))
    figure = plots.plot_trajectory(arm, move)
    assert "inside every position, velocity and acceleration limit" in words_in(figure)
    peak = max(np.abs(line.get_ydata()).max() for line in figure.axes[2].lines[:6])
    assert 99 < peak <= 100
    assert "0.000 s" in words_in(plots.plot_trajectory(arm, rk.plan_joint(arm, q, q)))
    with pytest.raises(rk.InputError, match="joints must be the arm's"):
        plots.plot_trajectory(bundled_arm("panda"), move)
