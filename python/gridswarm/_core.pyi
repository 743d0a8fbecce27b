from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
_Batch = Callable[[_Floats], _Floats]
_Progress = Callable[[float], object] | None

version: str

class Notices:
    texts: list[str]

# _keywords.py sets the other fields of these structs, by name.
class ProblemOptions:
    demand: float | None
    demands: list[float]
    demand_file: str
    loss_file: str
    loss_matrix: list[list[float]]
    loss_json: str
    demand_csv: str
    loss_csv: str
    network: str
    period_hours: float | None
    commitment: bool
    reserve: str
    heat_demand: list[float]

class OwnAlgorithm:
    @staticmethod
    def of_loop(description: dict[str, Any], make_run: Callable[..., None], /) -> OwnAlgorithm: ...
    @staticmethod
    def of_rule(description: dict[str, Any], write_rule: Callable[..., dict[str, Any]], /) -> OwnAlgorithm: ...

class SettingsOverrides:
    def set_own_algorithm(self, algorithm: OwnAlgorithm, /) -> None: ...
    def set_start(self, problem: Problem, start: _Floats | str, notices: Notices, /) -> None: ...

class Execution: ...
class AuditSettings: ...
class ProofSettings: ...

class ReportOptions:
    bound_seconds: float | None
    def check(self) -> None: ...

class OutputFiles:
    inputs: list[str]

class Study:
    plan: str
    plan_json: str
    problems: list[str]
    algorithms: list[str]
    problem_options: ProblemOptions

class Case:
    def __init__(self, text: str, /) -> None: ...
    def to_json(self) -> str: ...
    def outputs_per_period(self) -> int: ...
    def output_names(self) -> list[str]: ...
    def evaluate(self, dispatches: _Floats, /) -> _Floats: ...

class Problem:
    def as_case(self) -> Case: ...
    def match_labels(self, labels: list[str], notices: Notices, /) -> list[int]: ...

class Source:
    @staticmethod
    def named(name: str, /) -> Source: ...
    @staticmethod
    def of_text(text: str, origin: str, /) -> Source: ...
    @staticmethod
    def of_case(case: Case, /) -> Source: ...
    @staticmethod
    def of_function(fields: dict[str, Any], objective: _Batch, violation: _Batch | None, /) -> Source: ...
    def load(self, options: ProblemOptions, notices: Notices, /) -> Problem: ...

class RunRecords:
    @staticmethod
    def of_csv(text: str, origin: str, options: ReportOptions, notices: Notices, /) -> RunRecords: ...

def solve(
    problem: Problem,
    settings: SettingsOverrides,
    execution: Execution,
    files: OutputFiles,
    bound: bool,
    progress: _Progress,
    notices: Notices,
    /,
) -> dict[str, Any]: ...
def check(
    problem: Problem, solution: _Floats | str, settings: AuditSettings, notices: Notices, /
) -> dict[str, Any]: ...
def prove(
    problem: Problem, settings: ProofSettings, search: bool, files: OutputFiles, notices: Notices, /
) -> dict[str, Any]: ...
def front(
    problem: Problem,
    against: str | None,
    points: int | None,
    prove: bool,
    settings: SettingsOverrides,
    execution: Execution,
    files: OutputFiles,
    progress: _Progress,
    notices: Notices,
    /,
) -> dict[str, Any]: ...
def hypervolume(points: _Floats, first: float, second: float, /) -> float: ...
def igd(points: _Floats, reference_front: _Floats, /) -> float: ...
def study(
    study: Study,
    in_memory: dict[str, Source],
    find_algorithm: Callable[[str], OwnAlgorithm | None],
    settings: SettingsOverrides,
    execution: Execution,
    folder: str,
    shard_index: int,
    shard_count: int,
    progress: _Progress,
    notices: Notices,
    /,
) -> None: ...
def tune(
    study: Study,
    in_memory: dict[str, Source],
    find_algorithm: Callable[[str], OwnAlgorithm | None],
    settings: SettingsOverrides,
    execution: Execution,
    budget: int | None,
    ranges: dict[str, tuple[float, float]],
    out: str,
    progress: _Progress,
    notices: Notices,
    /,
) -> str: ...
def report(sources: list[str | RunRecords], folder: str, options: ReportOptions, notices: Notices, /) -> str: ...
def describe_report(sources: list[str | RunRecords], problem: str, options: ReportOptions, /) -> str: ...
def describe_result(result: object, settings: SettingsOverrides, gap: bool, /) -> str: ...
def describe_proof(proof: object, /) -> str: ...
def describe_front(front: object, /) -> str: ...
def minimize(
    problem: Problem,
    settings: SettingsOverrides,
    execution: Execution,
    on_generation: Callable[[int, _Floats, float, bool, int], bool] | None,
    notices: Notices,
    /,
) -> dict[str, Any]: ...
def listing(what: str, notices: Notices, /) -> str: ...
