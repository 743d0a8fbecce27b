"""Turns keyword arguments and Python's data into one command's arguments, and runs it in this process."""

import json
import numbers
import os
import re
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from types import TracebackType
from typing import Any

import numpy as np

from . import _core
from ._errors import Error, InputError, Notice
from ._options import Progress


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def is_frame(value: object) -> bool:
    return hasattr(value, "to_csv") and hasattr(value, "columns")


def as_floats(values: Any, what: str) -> Any:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be an array of numbers: {error}") from None


def as_text(value: Any) -> str:
    if is_path(value):
        return os.fsdecode(value)
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return repr(float(value))
    return str(value)


def plain_data(value: Any, place: str) -> Any:
    """The same data in the types of JSON."""
    if isinstance(value, Mapping):
        return {str(key): plain_data(item, f"{place}[{key!r}]") for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_data(item, f"{place}[{k}]") for k, item in enumerate(value)]
    if hasattr(value, "__array__"):
        return plain_data(np.asarray(value).tolist(), place)
    if isinstance(value, float) and not np.isfinite(value):
        raise InputError(f"{place} is {value}, but must be finite")
    if value is None or isinstance(value, str | int | float):
        return value
    raise InputError(f"{place} is a {type(value).__name__}, but must be a number, a text, a list or a dict")


class Call:
    """Data that the command reads from files is written to a temporary folder, which lasts as long as the `with`."""

    def __init__(self, command: str, function: str | None = None) -> None:
        self.given: dict[str, list[bytes]] = {"--json": []}
        self._command = command
        self._function = function or command
        self._is_flag = _core.options_of(command)
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._files = 0

    def __enter__(self) -> "Call":
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        if isinstance(error, Error):
            error.args = (self._in_python_terms(str(error)),)
        if self._folder is not None:
            self._folder.cleanup()

    def set(self, key: str, *values: Any) -> None:
        self.given[key] = [os.fsencode(as_text(value)) for value in values]

    def set_options(self, options: Mapping[str, Any]) -> None:
        for name, value in options.items():
            key = "--set" if name == "parameters" else "--" + name.replace("_", "-")
            opposite = "--no-" + key[2:]
            if key.startswith("--no-") or name == "set" or not (key in self._is_flag or opposite in self._is_flag):
                raise TypeError(f"{self._function}() got an unexpected keyword argument {name!r}")
            if value is None:
                continue
            if opposite in self._is_flag:
                key, value = opposite, not value
            if not self._is_flag[key]:
                self.set(key, *self._values_of(name, value))
            elif value:
                self.set(key)

    def file(self, name: str, text: str) -> Path:
        if self._folder is None:
            self._folder = tempfile.TemporaryDirectory(prefix="gridswarm-")
        self._files += 1
        path = Path(self._folder.name, str(self._files), name)
        path.parent.mkdir()
        path.write_text(text, encoding="utf-8")
        return path

    def json_file(self, name: str, value: Any) -> Path:
        return self.file(f"{name}.json", json.dumps(plain_data(value, name)))

    def frame_file(self, name: str, frame: Any) -> Path:
        """Labels that pandas made up, 0, 1, 2 and so on, are left out, since they would pass for data."""
        has_header = not all(isinstance(label, numbers.Integral) for label in frame.columns)
        has_names = has_header and (any(frame.index.names) or any(isinstance(label, str) for label in frame.index))
        label = None if any(frame.index.names) else "name"
        return self.file(f"{name}.csv", frame.to_csv(header=has_header, index=has_names, index_label=label))

    def run(self, progress: Progress | None = None) -> Any:
        output, notices = _core.run_command(self._command, self.given, progress)
        for notice in notices:
            warnings.warn(self._in_python_terms(notice), Notice, stacklevel=3)
        return json.loads(output)

    def _values_of(self, name: str, value: Any) -> Iterable[Any]:
        if is_path(value):
            return [value]
        if name == "parameters":
            return [f"{key}={as_text(number)}" for key, number in dict(value).items()]
        if name == "shard":
            return ["/".join(map(as_text, value))]
        if name == "loss":
            return [self.json_file("loss", value)]
        if name == "demand" and as_floats(value, "demand").ndim > 0:
            return [self.file("demand", "\n".join(["demand", *map(repr, self._periods(value))]))]
        is_list = name in ("columns", "devices", "algorithms") and isinstance(value, Iterable)
        return list(value) if is_list else [value]

    @staticmethod
    def _periods(demand: Any) -> Any:
        values = as_floats(demand, "demand")
        if values.ndim != 1 or values.size == 0:
            raise InputError(f"demand must be a number, or one number for each period; got the shape {values.shape}")
        return plain_data(values, "demand")

    def _in_python_terms(self, message: str) -> str:
        def keyword(match: re.Match[str]) -> str:
            name = "parameters" if match[1] == "set" else match[1].replace("-", "_")
            return name + ("=" + match[2] if match[2] else "")

        if self._folder is not None:
            message = re.sub(re.escape(self._folder.name) + r"/\d+/(\w+)(\.json|\.csv)?", r"\1", message)
        return re.sub(r"(?<![\w/'-])--([a-z]+(?:-[a-z]+)*)(?: ([A-Z]{2,})\b)?", keyword, message)
