"""Any of the algorithms on an objective of your own."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._errors import InputError
from ._keywords import execution_of, refuse_unknown, settings_of
from ._options import MinimizeOptions
from ._results import Floats, Runs, Summary, result_of
from ._values import as_floats

if TYPE_CHECKING:
    import scipy.optimize
    from typing_extensions import Unpack


class OptimizeResult(dict[str, Any]):
    """Like SciPy's: a dict whose keys are also attributes.

    `x` and `fun` are the best of all runs, `nfev` counts the points of all runs, and `nit` is the generations planned
    for each. `status` is 0 if they were all made, 1 at the time limit, and 2 if no value was finite.
    """

    x: Floats
    fun: float
    success: bool
    status: int
    message: str
    nfev: int
    nit: int
    runs: Runs
    summary: Summary | None
    settings: dict[str, Any]
    curve_evaluations: np.typing.NDArray[np.int64]

    def __init__(self, **values: Any) -> None:
        super().__init__(values)
        self.__dict__ = self

    def __reduce__(self) -> tuple[Any, ...]:
        return OptimizeResult, (), None, None, iter(self.items())

    def __repr__(self) -> str:
        return "\n".join(f"{key:>17}: {value}" for key, value in self.items())


MESSAGES = ("The runs made all their generations.", "The time limit was reached.", "No value was finite.")


def limits_of(bounds: Any) -> Floats:
    """A row of lower limits and a row of upper ones."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    pairs: Floats = as_floats(bounds, "bounds")
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise InputError(f"bounds must be a (low, high) pair for each variable, but its shape is {pairs.shape}")
    return pairs.T


def batched(f: Callable[..., ArrayLike], args: tuple[Any, ...], vectorized: bool) -> Callable[[Floats], Floats]:
    def evaluate(points: Floats) -> Floats:
        shape = points.shape
        values = np.asarray(f(points, *args) if vectorized else [f(point, *args) for point in points])
        if values.dtype.kind not in "biuf":
            raise InputError(f"f must return real numbers, but returned {values.dtype} values")
        if values.shape not in ((shape[0],), (shape[0], 1)):
            raise InputError(
                f"f was given {shape[0]} points of {shape[1]} variables, one a row, and returned the shape "
                f"{values.shape} instead of ({shape[0]},). If it takes one point at a time, pass vectorized=False"
                if vectorized
                else f"f must return one number for a point, but returned the shape {values.shape[1:]}"
            )
        return np.ascontiguousarray(values.reshape(-1), dtype=np.float64)

    return evaluate


def minimize(
    f: Callable[..., ArrayLike],
    bounds: ArrayLike | scipy.optimize.Bounds,
    args: tuple[Any, ...] = (),
    *,
    algorithm: str = "auto",
    runs: int = 1,
    seed: int | None = None,
    vectorized: bool = True,
    **options: Unpack[MinimizeOptions],
) -> OptimizeResult:
    """Minimises `f(x, *args)` within `bounds`, a (low, high) pair for each variable.

    `x` has the shape (points, variables) and holds the trials of all runs at once; `f` returns one value for each row.
    With `vectorized=False` it gets one point at a time. It is called on this thread, and whatever it raises reaches the
    caller. A value that is NaN or infinite counts as the worst.

    Common options are `population`, `iterations` or `evaluations` (for each run), `parameters` and `time_limit`.
    """
    low, high = limits_of(bounds)
    refuse_unknown("minimize", options, MinimizeOptions)
    settings = settings_of({"algorithm": algorithm, "runs": runs, "seed": seed, **options})
    objective = batched(f, args if isinstance(args, tuple) else (args,), vectorized)
    result = result_of(_core.minimize(objective, low.tolist(), high.tolist(), settings, execution_of(options)))
    best = result.best
    status = 2 if best is None else int(result.ending != "finished")
    return OptimizeResult(
        message=MESSAGES[status],
        success=status == 0,
        status=status,
        fun=math.inf if best is None else best.objective,
        x=np.full(len(low), np.nan) if best is None else best.solution,
        nit=result.settings["iterations"],
        nfev=result.evaluations,
        runs=result.runs,
        summary=result.summary,
        settings=result.settings,
        curve_evaluations=result.curve_evaluations,
    )
