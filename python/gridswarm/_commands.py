"""One function for each command. Keyword arguments are its options, with underscores for hyphens."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from numpy.typing import ArrayLike

from ._call import Call, as_floats, is_frame, is_path
from ._case import Case, Problem, problem_argument
from ._options import CaseOptions, CheckOptions, FilePath, FrontOptions, Progress, SolveOptions, StudyOptions
from ._results import (
    Assessment,
    Front,
    Point,
    Points,
    Proof,
    Report,
    Result,
    filled,
    or_infinity,
    periods_of,
    read_result,
    shaped,
)

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack


def solve(
    problem: Problem,
    *,
    algorithm: str = "auto",
    runs: int | None = None,
    seed: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[SolveOptions],
) -> Result:
    """Makes a batch of independent runs (32 by default), with the same bits as `gridswarm solve`.

    `problem` is a built-in case or function, a file, a dict, a DataFrame or a Case; see `load_case`. Common options are
    `demand`, `population`, `iterations` or `evaluations`, `parameters={"F": 0.7}`, `constraints`, `objective`,
    `time_limit`, `backend`, `threads` and `curve_points`. `progress` is called with the share done.

    Raises InputError for bad input, and InfeasibleError for a case that cannot be met.
    """
    with Call("solve") as call:
        call.set("PROBLEM", problem_argument(call, problem))
        call.set_options({"algorithm": algorithm, "runs": runs, "seed": seed, **options})
        return read_result(call.run(progress))


def check(
    problem: Problem,
    solution: ArrayLike | FilePath,
    *,
    tolerance: float | None = None,
    claimed: float | str | None = None,
    **options: Unpack[CheckOptions],
) -> Assessment:
    """Prices a solution and lists each constraint that it violates. `Case.evaluate` is for many at once.

    `claimed` is a published cost, judged by its printed digits: give it as a text to keep trailing zeros.
    """
    with Call("check") as call:
        call.set("PROBLEM", problem_argument(call, problem))
        given = solution if is_path(solution) else call.json_file("solution", as_floats(solution, "solution"))
        call.set("SOLUTION_FILE", given)
        call.set_options({"tolerance": tolerance, "claimed": claimed, **options})
        data = call.run()
        return filled(Assessment, data, objective=or_infinity(data["objective"]))


def prove(
    case: Problem,
    *,
    gap: float | None = None,
    time_limit: float | None = None,
    search: bool = True,
    **options: Unpack[CaseOptions],
) -> Proof:
    """Finds a lower bound on the cost that holds, and the best dispatch.

    It stops when the two are within `gap` (0.001), or after `time_limit` seconds (60). With `search`, it starts from
    the best of a short search.
    """
    with Call("prove") as call:
        call.set("CASE", problem_argument(call, case))
        call.set_options({"gap": gap, "time_limit": time_limit, "search": search, **options})
        data = call.run()
    if data["lower_bound"] is None:
        data["lower_bound"] = math.inf if data["status"] == "infeasible" else -math.inf
    return filled(Proof, data, solution=data["solution"] and shaped(data["solution"], data["periods"]))


def front(
    case: Problem,
    *,
    against: Literal["emission", "loss"] | None = None,
    points: int | None = None,
    algorithm: str = "auto",
    runs: int | None = None,
    seed: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[FrontOptions],
) -> Front:
    """Traces the trade-off between cost and emission or loss, in at most `points` points with `runs` runs for each."""
    with Call("front") as call:
        call.set("CASE", problem_argument(call, case))
        call.set_options({"against": against, "points": points, "algorithm": algorithm, "runs": runs, "seed": seed})
        call.set_options(options)
        data = call.run(progress)
    found = [filled(Point, point, solution=shaped(point["solution"], periods_of(data))) for point in data["points"]]
    return filled(Front, data, points=Points(found))


def study(
    problems: Problem | Sequence[Problem] | None = None,
    algorithms: str | Sequence[str] | None = None,
    *,
    out: FilePath,
    plan: FilePath | dict[str, Any] | None = None,
    runs: int | None = None,
    seed: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[StudyOptions],
) -> Report:
    """Runs every algorithm on every problem many times, and writes the report into the folder `out`.

    `plan` is a built-in plan, a file, or a dict with the keys of one. The same call resumes a study that was stopped.
    Cases given as dicts need different names. `shard=(i, n)` makes only part i of n.
    """
    with Call("study") as call:
        if isinstance(plan, dict):
            call.set("PLAN", call.json_file("plan", {"format": "gridswarm-plan/1", **plan}))
        elif plan is not None:
            call.set("PLAN", plan)
        if problems is not None:
            is_one = is_path(problems) or is_frame(problems) or isinstance(problems, dict | Case)
            several: Any = [problems] if is_one else problems
            call.set("--problems", *(problem_argument(call, problem) for problem in several))
        call.set("--out", out)
        call.set_options({"algorithms": algorithms, "runs": runs, "seed": seed, **options})
        return Report(Path(out).absolute(), call.run(progress))


def report(
    *sources: FilePath | Report | pandas.DataFrame,
    out: FilePath,
    control: str | None = None,
    alpha: float | None = None,
    tolerance: float | None = None,
) -> Report:
    """Merges studies and tables of runs, and writes their statistics, tables and plots into the folder `out`.

    A DataFrame or CSV file needs the columns problem, algorithm, run and objective, and may have feasible and
    evaluations. `control` is the algorithm that the others are set against.
    """
    with Call("report") as call:
        paths = [source.folder if isinstance(source, Report) else source for source in sources]
        call.set("DIR_OR_CSV", *(call.frame_file("frame", path) if is_frame(path) else path for path in paths))
        call.set("--out", out)
        call.set_options({"control": control, "alpha": alpha, "tolerance": tolerance})
        return Report(Path(out).absolute(), call.run())


def available(what: Literal["cases", "algorithms", "functions", "devices"]) -> list[dict[str, Any]]:
    """What `gridswarm list` prints: a dict for each, with `name` among its keys."""
    with Call("list", "available") as call:
        call.set("WHAT", what)
        return list(call.run())
