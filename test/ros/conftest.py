import pytest


@pytest.fixture
def graph():
    """A private ROS graph for one test."""
    from support.ros import Graph

    with Graph() as private:
        yield private


@pytest.fixture(scope="module")
def shared_graph():
    """One for a whole module, whose tests can then share running nodes."""
    from support.ros import Graph

    with Graph() as private:
        yield private
