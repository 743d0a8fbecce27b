"""The keyword arguments that each function takes. None is always the default."""

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypedDict

from numpy.typing import ArrayLike

FilePath = str | PathLike[str]
Progress = Callable[[float], object]


class CaseOptions(TypedDict, total=False):
    demand: ArrayLike | FilePath | None
    demand_file: FilePath | None
    loss: ArrayLike | Mapping[str, Any] | FilePath | None
    base_mva: float | None
    columns: Sequence[str] | None
    variables: Sequence[str] | None
    demand_columns: Sequence[str] | None
    demand_range: str | None
    fuel_prices: FilePath | None
    network: Literal["dc"] | None
    period_hours: float | None
    commitment: bool
    reserve: float | str | None
    heat_demand: ArrayLike | None


class FunctionOptions(TypedDict, total=False):
    dimension: int | None
    shift: bool
    cec_data: FilePath | None


class AlgorithmOptions(TypedDict, total=False):
    first_run: int | None
    population: int | None
    iterations: int | None
    evaluations: int | None
    parameters: Mapping[str, float] | None
    coordinates: Literal["native", "unit"] | None
    precision: Literal["double", "single"] | None
    backend: Literal["auto", "cpu", "cuda"] | None
    devices: Sequence[int] | None
    cuda_schedule: Literal["auto", "resident", "staged"] | None
    threads: int | None
    cpu_target: Literal["avx512", "avx2", "neon", "portable"] | None


class SearchOptions(AlgorithmOptions, CaseOptions, total=False):
    constraints: Literal["proportional", "slack", "corner", "penalty"] | None
    penalty: float | None


class ObjectiveOptions(TypedDict, total=False):
    objective: Literal["cost", "emission", "loss"] | None
    weight: float | None
    price_factor: float | None


class FileOptions(TypedDict, total=False):
    out: FilePath | None
    plot: FilePath | None


class TimeOptions(TypedDict, total=False):
    time_limit: float | None


class SolveOptions(SearchOptions, TimeOptions, ObjectiveOptions, FunctionOptions, FileOptions, total=False):
    x0: ArrayLike | FilePath | None
    curve_points: int | None
    bound: bool
    gap: bool


class CheckOptions(CaseOptions, FunctionOptions, total=False):
    pass


class FrontOptions(SearchOptions, TimeOptions, FileOptions, total=False):
    pass


class ReportOptions(TypedDict, total=False):
    control: str | None
    alpha: float | None
    tolerance: float | None
    figures: Sequence[str] | None
    gap: bool | None
    unit: str | None
    overlay: int | None
    all_curves: bool | None
    ioh: bool | None


class TuneOptions(SearchOptions, ObjectiveOptions, FunctionOptions, total=False):
    algorithm: Any
    against: Literal["emission", "loss"] | None


class StudyOptions(TuneOptions, TimeOptions, ReportOptions, total=False):
    shard: tuple[int, int] | None


class MinimizeOptions(AlgorithmOptions, TimeOptions, total=False):
    x0: ArrayLike | None
    curve_points: int | None
