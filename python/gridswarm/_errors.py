"""The package's exceptions and warnings."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from . import _core


class Error(Exception):
    """The base of gridswarm's exceptions. `setting` is the keyword that is at fault, if the message names one."""

    __module__ = "gridswarm"
    setting: str | None = None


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
    """What a user should know of a call that worked: a reader's decision, a fall back to the CPU, a time limit."""

    __module__ = "gridswarm"


def bad_setting(keyword: str, cause: str) -> InputError:
    error = InputError(f"{keyword} {cause}")
    error.setting = keyword.partition("[")[0]
    return error


@contextmanager
def notices_as_warnings() -> Iterator[_core.Notices]:
    """For the body of a public function. The warnings point at the line that called that function."""
    notices = _core.Notices()
    yield notices
    for text in notices.texts:
        warnings.warn(text, Notice, stacklevel=4)
