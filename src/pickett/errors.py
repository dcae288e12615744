"""The failures that users are told about in plain words."""


class PickettError(Exception):
    """A failure whose message is all that a user needs. The command exits with 1."""


class InputError(PickettError):
    """Bad input. The message names the file, the key and the cure. The command exits with 2."""


class ChangedError(PickettError):
    """A file changed under a run, which says nothing of the case at hand."""


class SolverError(PickettError):
    """A battle could not be solved. Under MPI, every rank raises it at the same step."""


def explain(error: BaseException) -> tuple[str, int] | None:
    """The message and exit status for a failure that is no bug of ours, or else None."""
    if isinstance(error, PickettError):
        return str(error), 2 if isinstance(error, InputError) else 1
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror or error}", 1
    if isinstance(error, MemoryError):
        return "Out of memory. Use a coarser grid, or ask for more memory.", 1
    return None
