class Error(Exception):
    """The base of gridswarm's exceptions."""

    __module__ = "gridswarm"


class InputError(Error, ValueError):
    """A file, case or setting is wrong. The message names the place and the cause."""

    __module__ = "gridswarm"


class InfeasibleError(Error):
    """The case is well formed, but no dispatch meets its constraints."""

    __module__ = "gridswarm"


class MachineError(Error, RuntimeError):
    """A device, the memory or the disk failed."""

    __module__ = "gridswarm"


class Notice(UserWarning):
    """What the command prints on standard error: a reader's decision, a fall back to the CPU, a time limit reached."""

    __module__ = "gridswarm"
