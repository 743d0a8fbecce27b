"""Cases as Python objects, and the forms in which one can be given."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import InputError, bad_setting, notices_as_warnings
from ._keywords import Keywords, problem_options_of, refuse_unknown
from ._labelled import in_order_of, is_series
from ._options import CaseOptions, FilePath, FunctionOptions
from ._problem import OwnProblem
from ._values import as_csv, as_floats, as_json, as_text, is_frame, is_path

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack

Problem: TypeAlias = "FilePath | Case | OwnProblem | Mapping[str, Any] | pandas.DataFrame"


@dataclass(frozen=True, eq=False)
class Evaluation:
    """One value for each dispatch. `imbalance` is generation minus demand and loss, in the worst period."""

    cost: NDArray[np.float64]
    loss: NDArray[np.float64]
    emission: NDArray[np.float64]
    imbalance: NDArray[np.float64]
    feasible: NDArray[np.bool_]


class Case:
    """A dispatch problem as it was understood. Make one with `load_case`; to change it, edit `to_dict()`."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._native = _core.Case(text)
        self._data = self.to_dict()

    @property
    def name(self) -> str:
        return str(self._data.get("name", ""))

    @property
    def demand(self) -> NDArray[np.float64]:
        """One value for each period, in MW."""
        return np.array(self._data["demand"], dtype=np.float64, ndmin=1)

    @property
    def period_hours(self) -> float:
        """The length of a period."""
        return float(self._data.get("period_hours", 1))

    @property
    def times(self) -> list[str]:
        """A label for each period, or none."""
        return list(self._data.get("times", ()))

    @property
    def outputs(self) -> list[str]:
        """The names of the outputs of one period, in the order of a dispatch."""
        return self._native.output_names()

    @property
    def p_min(self) -> NDArray[np.float64]:
        """The least output of each thermal unit, whatever its ramps."""
        return np.array([unit["p_min"] for unit in self._data.get("units", ())], dtype=np.float64)

    @property
    def p_max(self) -> NDArray[np.float64]:
        """The greatest output of each thermal unit, whatever its ramps."""
        return np.array([unit["p_max"] for unit in self._data.get("units", ())], dtype=np.float64)

    @property
    def shape(self) -> tuple[int, ...]:
        """Of one dispatch: (outputs,), or (periods, outputs) if there are several periods."""
        periods = len(self.demand)
        outputs = self._native.outputs_per_period()
        return (outputs,) if periods == 1 else (periods, outputs)

    def evaluate(self, dispatches: ArrayLike) -> Evaluation:
        """Prices dispatches as `check` does. The last axes are those of `shape`, and the result has the others.

        The labels of a pandas object are matched with the names of the outputs.
        """
        if is_frame(dispatches) or is_series(dispatches):
            with notices_as_warnings() as notices:
                problem, is_day = loaded(self, {}, notices), len(self.shape) > 1
                dispatches = in_order_of(problem, dispatches, "dispatches", notices, sort_rows=is_day)
        values, shape = as_floats(dispatches, "dispatches"), self.shape
        if values.shape[-len(shape) :] != shape:
            raise InputError(f"the shape of dispatches must end in {shape}, got {values.shape}")
        table = self._native.evaluate(np.ascontiguousarray(values.reshape(-1, int(np.prod(shape)))))
        cost, loss, emission, imbalance, feasible = table.T.reshape(5, *values.shape[: -len(shape)])
        return Evaluation(cost, loss, emission, imbalance, feasible > 0)

    def to_dict(self) -> dict[str, Any]:
        """A fresh copy, with the keys of a case file."""
        return dict(json.loads(self._text))

    def __reduce__(self) -> tuple[type[Case], tuple[str]]:
        return Case, (self._text,)

    def __repr__(self) -> str:
        return f"<Case {self.name!r}: {len(self.outputs)} outputs, {len(self.demand)} period(s)>"


def source_of(problem: Problem) -> _core.Source:
    if is_path(problem):
        return _core.Source.named(as_text(problem, "problem"))
    if isinstance(problem, Case):
        return _core.Source.of_case(problem._native)
    if isinstance(problem, OwnProblem):
        if not problem.compiled:  # It reads the values that its globals have now.
            problem._take_digest()
        return problem._for_library()
    if isinstance(problem, Mapping):
        return _core.Source.of_text(as_json({"format": "gridswarm-case/2", **problem}, "case"), "case")
    if is_frame(problem):
        return _core.Source.of_text(as_csv(problem), "frame")
    cure = "; gridswarm.problem(f, bounds) makes one from a function" if callable(problem) else ""
    raise TypeError(f"a problem is a name, a path, a dict, a DataFrame or a Case, not a {type(problem).__name__}{cure}")


def loaded(problem: Problem, options: Keywords, notices: _core.Notices) -> _core.Problem:
    if isinstance(problem, OwnProblem):
        for keyword in (*CaseOptions.__annotations__, *FunctionOptions.__annotations__):
            if options.get(keyword) is not None and options[keyword] is not False:
                raise bad_setting(keyword, f"does not apply to {problem.name}, which is a function of your own")
    return source_of(problem).load(problem_options_of(options), notices)


def load_case(case: Problem, **options: Unpack[CaseOptions]) -> Case:
    """Reads a built-in case, a file, a dict with the keys of a case file, or a DataFrame with one unit a row.

    `demand` is a number, one number for each period, a file, or a pandas object whose index gives the times;
    `demand_columns` and `demand_range` choose a part of the last two. `loss` is the matrix B, a dict with the keys B,
    B0, B00 and base_mva, or a file. `columns` names the columns of a table, and `fuel_prices` prices its heat rates.
    `network="dc"` reads the lines of a MATPOWER case, `commitment=True` lets units be off, and `reserve` is MW or a
    share such as "10%". `heat_demand` is in MWth, and `period_hours` is for demands without times.
    """
    refuse_unknown("load_case", options, CaseOptions)
    with notices_as_warnings() as notices:
        return Case(loaded(case, options, notices).as_case().to_json())
