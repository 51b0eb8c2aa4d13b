"""Small descriptions, and a comparison of loaded ones."""

from numpy.testing import assert_allclose

from support.robots import random_configurations

LIMIT = '<limit lower="-1" upper="1" velocity="2" effort="5"/>'


def joint(name, parent, child, inside=LIMIT, kind="revolute"):
    return (
        f'<joint name="{name}" type="{kind}"><parent link="{parent}"/><child link="{child}"/>'
        f"{inside}</joint>\n"
    )


def urdf(links, *parts):
    """A robot with a link for each word of `links`."""
    elements = "".join(f'<link name="{name}"/>\n' for name in links.split())
    return f'<robot name="test">\n{elements}{"".join(parts)}</robot>\n'


def one_joint(inside=LIMIT, kind="revolute"):
    return urdf("a b", joint("j", "a", "b", inside, kind))


def assert_same_arm(arm, other, tolerance=1e-12):
    assert arm.joint_names == other.joint_names
    q = random_configurations(arm, 10)
    assert_allclose(arm.fk(q), other.fk(q), atol=tolerance, rtol=0)
    for limit in ("lower", "upper", "max_velocity", "max_acceleration", "max_jerk"):
        assert_allclose(getattr(arm, limit), getattr(other, limit), rtol=1e-14)
