"""What the functions return. Each field is the key of that name in the command's JSON."""

from __future__ import annotations

import copyreg
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._keywords import settings_of
from ._notebook import html_table
from ._plot import plot
from ._values import Floats

if TYPE_CHECKING:
    import pandas

Ending = Literal["finished", "time-limit"]
Row = TypeVar("Row")

# A result keeps its case, to draw it.
copyreg.pickle(_core.Case, lambda case: (_core.Case, (case.to_json(),)))


def record_of(kind: type[Row], values: Mapping[str, Any], **replaced: Any) -> Row:
    """A dataclass from the values of its fields. A field without one is None."""
    return kind(**{field.name: values.get(field.name) for field in fields(kind)} | replaced)  # type: ignore[arg-type]


def rows_of(kind: type[Row], columns: Mapping[str, NDArray[Any]]) -> list[Row]:
    """A dataclass for each row, with Python's own numbers."""
    values = [column.tolist() if column.ndim == 1 else column for column in columns.values()]
    return [record_of(kind, dict(zip(columns, row, strict=True))) for row in zip(*values, strict=True)]


class Table(Sequence[Row], Generic[Row]):
    """A sequence of rows. Each field of a row is also an attribute here: an array with one entry for each row."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._rows = list(rows)
        self._columns: dict[str, Any] = {}

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, place: int) -> Row: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Row]: ...
    def __getitem__(self, place: int | slice) -> Row | Sequence[Row]:
        return type(self)(self._rows[place]) if isinstance(place, slice) else self._rows[place]

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def __getattr__(self, name: str) -> Any:
        if name not in type(self).__annotations__:
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        if name not in self._columns:
            self._columns[name] = self._column(name)
        return self._columns[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *type(self).__annotations__]

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)} rows of {', '.join(type(self).__annotations__)}>"

    def _repr_html_(self) -> str:
        names = [name for name in type(self).__annotations__ if self and np.isscalar(getattr(self[0], name, None))]
        return html_table(type(self).__name__, names, [[getattr(row, name) for name in names] for row in self])

    def to_frame(self) -> pandas.DataFrame:
        """The columns that hold one number a row. Needs pandas."""
        import pandas

        names = [name for name in type(self).__annotations__ if name not in ("solution", "curve")]
        columns = {name: getattr(self, name) for name in names}
        return pandas.DataFrame({name: column for name, column in columns.items() if column is not None})

    def _column(self, name: str) -> Any:
        values = [getattr(row, name) for row in self._rows]
        return None if any(value is None for value in values) else np.array(values)


@dataclass(frozen=True, eq=False)
class Run:
    """The best point of one run. `cost`, `loss` and `emission` are None on a function, and `error` on a case."""

    run: int
    objective: float
    feasible: bool
    evaluations: int
    cost: float | None
    loss: float | None
    emission: float | None
    error: float | None
    solution: Floats
    curve: Floats = field(repr=False)


class Runs(Table[Run]):
    """The runs in order: `runs[3].cost` and `runs.cost[3]` are the same. A column that does not apply is None."""

    run: NDArray[np.int64]
    objective: Floats
    feasible: NDArray[np.bool_]
    evaluations: NDArray[np.int64]
    cost: Floats
    loss: Floats
    emission: Floats
    error: Floats
    solution: Floats
    curve: Floats


@dataclass(frozen=True)
class Summary:
    best: float
    mean: float
    median: float
    worst: float
    std: float


@dataclass(frozen=True, eq=False)
class Result:
    """`best` and `summary` are of the feasible runs, and None if there is none.

    `prices`, `flows` and `stored_energy` are those of the best run. Each has a row for each period, and a column for
    each bus, line or store; or it is None. `cheaper` is the proof, if that found a better dispatch than any run.
    """

    problem: str
    algorithm: str
    best: Run | None
    summary: Summary | None
    lower_bound: float | None
    gap: float | None
    runs: Runs
    evaluations: int
    seconds: float
    ending: Ending
    backend: str
    processor: str
    settings: dict[str, Any]
    version: str
    curve_evaluations: NDArray[np.int64] = field(repr=False)
    penalised_summary: Summary | None = field(repr=False)
    known_minimum: float | None = field(repr=False)
    cuda_schedule: str | None = field(default=None, repr=False)
    _case: _core.Case | None = field(default=None, repr=False)
    prices: Floats | None = field(default=None, repr=False)
    flows: Floats | None = field(default=None, repr=False)
    stored_energy: Floats | None = field(default=None, repr=False)
    cheaper: Proof | None = field(default=None, repr=False)

    def plot(self, kind: str | None = None, *, ax: Any = None, gap: bool = True) -> Any:
        """Draws with matplotlib, and returns the Axes.

        `kind` is "convergence", which needs a search with `curve_points`, a kind of `Proof.plot`, or "box". By default
        it is the first of these that the result has. With `gap`, objectives are drawn above the reference.
        """
        objective = {key: self.settings.get(key) for key in ("constraints", "objective", "weight", "price_factor")}
        lacks_curves = kind in (None, "convergence") and len(self.curve_evaluations) == 0
        cure = "; for the convergence, search with curve_points=100" if lacks_curves else ""
        return plot(_core.describe_result(self, settings_of(objective), bool(gap)), kind, ax, cure)

    def _repr_html_(self) -> str:
        row = {"runs": len(self.runs), "feasible": sum(run.feasible for run in self.runs)}
        row |= vars(self.summary) if self.summary else {}
        bounds = {} if self.lower_bound is None else {"lower bound": self.lower_bound, "gap": self.gap}
        return html_table(f"{self.algorithm} on {self.problem}", [*row, *bounds], [[*row.values(), *bounds.values()]])


def result_of(values: Mapping[str, Any]) -> Result:
    columns = dict(values["runs"])
    if "known_minimum" in values:
        columns["error"] = columns["objective"] - values["known_minimum"]
    runs = Runs(rows_of(Run, columns))
    summaries = {name: values[name] and Summary(*values[name]) for name in ("summary", "penalised_summary")}
    best = None if values["best"] is None else runs[values["best"]]
    cheaper = record_of(Proof, values["cheaper"]) if "cheaper" in values else None
    return record_of(Result, values, runs=runs, best=best, cheaper=cheaper, **summaries)


@dataclass(frozen=True)
class Assessment:
    """`cost`, `loss`, `emission` and `imbalance` are None on a function, and `claim` if no cost was claimed."""

    objective: float
    feasible: bool
    violations: list[str]
    cost: float | None
    loss: float | None
    emission: float | None
    imbalance: float | None
    claim: dict[str, Any] | None


@dataclass(frozen=True, eq=False)
class Proof:
    """`cost`, `gap` and `solution` are None if no feasible dispatch was found. An infeasible case's bound is inf.

    `prices`, `flows` and `stored_energy` are those of `solution`, as in a Result.
    """

    problem: str
    status: Literal["optimal", "bounded", "infeasible"]
    lower_bound: float
    cost: float | None
    gap: float | None
    solution: Floats | None
    reason: str | None
    nodes: int
    seconds: float
    prices: Floats | None = field(default=None, repr=False)
    flows: Floats | None = field(default=None, repr=False)
    stored_energy: Floats | None = field(default=None, repr=False)
    _case: _core.Case | None = field(default=None, repr=False)

    def plot(self, kind: str | None = None, *, ax: Any = None) -> Any:
        """Draws the dispatch with matplotlib, and returns the Axes.

        `kind` is "schedule", "heat", "dispatch", "commitment", "prices", "storage", "congestion" or "regions". By
        default it is the first of these that the case has.
        """
        return plot(_core.describe_proof(self), kind, ax)


@dataclass(frozen=True, eq=False)
class Point:
    """`lower_bound` and `proven` are None without `prove`. The bound is NaN where none was found."""

    cost: float
    loss: float
    emission: float
    membership: float
    solution: Floats
    lower_bound: float | None = None
    proven: bool | None = None


class Points(Table[Point]):
    """By rising cost: `points[3].cost` and `points.cost[3]` are the same."""

    cost: Floats
    loss: Floats
    emission: Floats
    membership: Floats
    solution: Floats
    lower_bound: Floats
    proven: NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Front:
    """`compromise` is the place in `points` of the best compromise, or None if there is no point."""

    problem: str
    algorithm: str
    points: Points
    compromise: int | None
    method: Literal["caps", "weighted-sums", "population"]
    evaluations: int
    seconds: float
    ending: Ending
    backend: str
    processor: str
    settings: dict[str, Any]
    version: str
    _case: _core.Case | None = field(default=None, repr=False)

    def plot(self, *, ax: Any = None) -> Any:
        """Draws the points with matplotlib, and returns the Axes."""
        return plot(_core.describe_front(self), None, ax)

    def _repr_html_(self) -> str:
        caption = f"The front of {self.problem} by {self.algorithm}. The best compromise is point {self.compromise}."
        rows = [(k, point.cost, point.loss, point.emission) for k, point in enumerate(self.points)]
        return html_table(caption, ["point", "cost", "loss", "emission"], rows)
