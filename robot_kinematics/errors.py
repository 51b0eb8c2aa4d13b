"""The exceptions that the package raises."""


class KinematicsError(Exception):
    """The base of every error that the package raises."""


class InputError(KinematicsError, ValueError):
    """An argument has the wrong type, shape or value."""


class DescriptionError(KinematicsError, ValueError):
    """A robot description is broken, or lacks what was asked of it."""
