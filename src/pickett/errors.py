"""The failures that users are told about in plain words."""


class PickettError(Exception):
    """A failure whose message is all that a user needs. The command exits with 1."""


class InputError(PickettError):
    """Bad input. The message names the file, the key and the cure. The command exits with 2."""


class SolverError(PickettError):
    """A battle could not be solved. Under MPI, every rank raises it at the same step."""
