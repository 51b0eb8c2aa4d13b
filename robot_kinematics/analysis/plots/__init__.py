"""Pictures of arms and moves. Each function returns a Matplotlib figure and needs no display."""

from robot_kinematics.analysis.plots.maps import plot_aspects, plot_workspace
from robot_kinematics.analysis.plots.postures import plot_ellipsoids, plot_solutions
from robot_kinematics.analysis.plots.trajectories import plot_trajectory

__all__ = ["plot_aspects", "plot_ellipsoids", "plot_solutions", "plot_trajectory", "plot_workspace"]
