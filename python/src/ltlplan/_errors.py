"""What is raised, and what is warned of."""


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause."""

    __module__ = "ltlplan"


class DeviceError(RuntimeError):
    """A GPU that was asked for by name is missing, or has failed."""

    __module__ = "ltlplan"


class InputWarning(UserWarning):
    """Input that can be read, but may not mean what its writer thinks."""

    __module__ = "ltlplan"
