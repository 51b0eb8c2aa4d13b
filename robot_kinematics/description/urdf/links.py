"""A URDF link's inertia and shapes."""

from __future__ import annotations

import math
from contextlib import suppress

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.messages import located, quote
from robot_kinematics.description.robot import Inertia, Link, Shape, placed_inertia
from robot_kinematics.description.text.xml_tree import Element
from robot_kinematics.errors import DescriptionError
from robot_kinematics.spatial.transforms import matrix_from_quaternion, matrix_from_rpy

Colors = dict[str, tuple[float, ...]]


def read_origin(owner: Element) -> Array:
    """The pose in an element's <origin>, which is the identity where there is none."""
    origin = np.eye(4)
    element = owner.optional("origin")
    if element is None:
        return origin
    if "xyz" in element.attributes:
        origin[:3, 3] = element.numbers("xyz", 3)
    if "quat_xyzw" in element.attributes:
        quaternion = element.numbers("quat_xyzw", 4)
        length = math.hypot(*quaternion)
        if "rpy" in element.attributes or length < 1e-6:
            raise element.error("give either rpy or a quat_xyzw that is not zero")
        origin[:3, :3] = matrix_from_quaternion(np.array(quaternion) / length)
    elif "rpy" in element.attributes and any(rpy := element.numbers("rpy", 3)):
        origin[:3, :3] = matrix_from_rpy(rpy)
    return origin


def read_colors(root: Element) -> Colors:
    """The colour of each named material, defined at the top or inside a visual."""
    visuals = [visual for link in root.all("link") for visual in link.all("visual")]
    return {
        material.attributes["name"]: color
        for owner in (*visuals, root)
        for material in owner.all("material")
        if material.attributes.get("name") and (color := _read_color(material))
    }


def read_link(element: Element, colors: Colors, warnings: list[str]) -> Link:
    """A link. A broken visual is only a warning, since no computation depends on it."""
    name = element.word("name")
    with located(f"link {quote(name)}"):
        inertials = element.all("inertial")
        if len(inertials) > 1:
            warnings.append(f"link {quote(name)}: only the first <inertial> is used")
        inertia = _read_inertia(inertials[0]) if inertials else None
    shapes = []
    for visual in element.all("visual"):
        try:
            shapes.append(_read_shape(visual, colors))
        except DescriptionError as error:
            warnings.append(f"link {quote(name)}: a visual is ignored: {error}")
    return Link(name, inertia, tuple(shapes))


def _read_inertia(inertial: Element) -> Inertia | None:
    if not inertial.children:
        return None
    mass_element = inertial.required("mass")
    (mass,) = mass_element.numbers("value", 1)
    if mass < 0:
        raise mass_element.error(f"the mass {mass:g} is negative")
    tensor = np.zeros((3, 3))
    if (moments := inertial.optional("inertia")) is not None:
        xx, yy, zz = (moments.numbers(name, 1)[0] for name in ("ixx", "iyy", "izz"))
        xy, xz, yz = (moments.number(name, 0.0) for name in ("ixy", "ixz", "iyz"))
        tensor = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    return placed_inertia(Inertia(mass, np.zeros(3), tensor), read_origin(inertial))


def _read_color(material: Element) -> tuple[float, ...] | None:
    with suppress(DescriptionError):
        return tuple(material.required("color").numbers("rgba", 4))
    return None


def _read_shape(visual: Element, colors: Colors) -> Shape:
    origin, color = read_origin(visual), None
    for material in visual.all("material")[:1]:
        color = _read_color(material) or colors.get(material.attributes.get("name", ""))
    geometry = visual.required("geometry")
    for solid in geometry.children:
        if solid.tag == "box":
            return Shape("box", tuple(solid.numbers("size", 3)), origin, color)
        if solid.tag == "cylinder":
            size = (*solid.numbers("radius", 1), *solid.numbers("length", 1))
            return Shape("cylinder", size, origin, color)
        if solid.tag == "sphere":
            return Shape("sphere", tuple(solid.numbers("radius", 1)), origin, color)
        if solid.tag == "mesh":
            scale = solid.numbers("scale", 3) if "scale" in solid.attributes else [1.0] * 3
            return Shape("mesh", tuple(scale), origin, color, solid.attributes.get("filename", ""))
    raise geometry.error("holds no box, cylinder, sphere or mesh")
