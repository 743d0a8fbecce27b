"""Reads pandas objects by their labels, as the library reads the same tables from files."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import InputError
from ._values import as_floats, is_frame


def is_series(value: object) -> bool:
    return hasattr(value, "to_csv") and hasattr(value, "to_frame")


def is_default(index: Any) -> bool:
    """Whether the labels are those that pandas makes up: 0, 1, 2 and so on."""
    return not any(index.names) and index.dtype.kind in "iu" and np.array_equal(index, np.arange(len(index)))


def has_words(index: Any) -> bool:
    return any(isinstance(label, str) for label in index)


def demand_as_csv(demand: Any) -> str:
    """A Series or a DataFrame as a load file, whose index gives the times."""
    frame = demand.to_frame(demand.name if isinstance(demand.name, str) else "demand") if is_series(demand) else demand
    if hasattr(frame.index, "to_timestamp"):
        frame = frame.to_timestamp()
    elif frame.index.dtype.kind == "m":
        frame = frame.set_axis(frame.index.total_seconds() / 60).rename_axis("minutes")
    has_times = len(frame.columns) == 1 or not is_default(frame.index)
    return str(frame.to_csv(index=has_times, index_label=[name or "" for name in frame.index.names], na_rep="NaN"))


def loss_as_csv(loss: Any) -> str:
    """Labels that pandas made up are left out, so that those on the other side count for both."""
    return str(
        loss.to_csv(header=not is_default(loss.columns), index=not is_default(loss.index), index_label="", na_rep="NaN")
    )


def in_order_of(
    problem: _core.Problem, outputs: Any, keyword: str, notices: _core.Notices, *, sort_rows: bool = True
) -> NDArray[np.float64]:
    """The outputs as an array in the problem's order. `sort_rows` is for rows that are periods."""
    if is_frame(outputs) and list(outputs.columns[:4]) == ["period", "index", "name", "output_mw"]:
        # As `out` saves it. The rows of buses and lines have no index.
        saved = outputs.dropna(subset="index").sort_values(["period", "index"])
        outputs = saved.set_index(["period", saved["name"].astype(str)])["output_mw"].unstack(1, sort=False)
        outputs = outputs.iloc[0] if len(outputs) == 1 else outputs
    if is_series(outputs) and outputs.index.nlevels == 2:
        outputs = outputs.unstack(0 if has_words(outputs.index.levels[0]) else 1, sort=False)
    if is_frame(outputs):
        if has_words(outputs.index) and (not has_words(outputs.columns) or len(outputs.columns) == 1):
            outputs = outputs.T
        if sort_rows and not has_words(outputs.index):
            outputs = outputs.sort_index(kind="stable")
    values = as_floats(outputs, keyword)
    labels = outputs.columns if is_frame(outputs) else outputs.index if is_series(outputs) else None
    if labels is None or is_default(labels):
        return values
    try:
        order = problem.match_labels([str(label) for label in labels], notices)
    except InputError as error:
        raise InputError(f"{keyword}: {error}") from None
    return np.ascontiguousarray(values[..., order])
