"""The library's functions, under the names of the commands that do the same."""

from __future__ import annotations

import json
import time
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from numpy.typing import ArrayLike

from . import _core
from ._algorithm import AnyAlgorithm
from ._case import Problem, loaded
from ._errors import notices_as_warnings
from ._keywords import (
    as_shard,
    execution_of,
    filled_in,
    output_files_of,
    refuse_unknown,
    set_start,
    settings_of,
)
from ._labelled import in_order_of
from ._options import (
    CaseOptions,
    CheckOptions,
    FilePath,
    FrontOptions,
    Progress,
    ReportOptions,
    SolveOptions,
    StudyOptions,
)
from ._report import CsvText, Report, make_report, report_options_of
from ._results import Assessment, Front, Point, Points, Proof, Result, record_of, result_of, rows_of
from ._study_names import study_of
from ._values import as_csv, as_number, as_small_whole_number, as_text, is_frame, is_path

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack


def solve(
    problem: Problem,
    *,
    algorithm: AnyAlgorithm = "auto",
    runs: int | None = None,
    seed: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[SolveOptions],
) -> Result:
    """Makes a batch of independent runs (32 by default), with the same bits as `gridswarm solve`.

    `problem` is a built-in case or function, a file, a dict, a DataFrame, a Case (see `load_case`), or what
    `problem` makes. `algorithm` is a name, or one of your own: a function, a rule or a file. Common options are
    `x0`, `demand`, `population`, `iterations` or `evaluations`, `parameters={"F": 0.7}`, `constraints`, `objective`,
    `time_limit`, `backend`, `threads` and `curve_points`. `progress` is called with the share done.

    Raises InputError for bad input, and InfeasibleError for a case that cannot be met.
    """
    refuse_unknown("solve", options, SolveOptions)
    settings = settings_of({"algorithm": algorithm, "runs": runs, "seed": seed, **options})
    execution, files = execution_of(options), output_files_of({"algorithm": algorithm, **options}, problem)
    bound = options.get("bound") is None or bool(options["bound"])
    with notices_as_warnings() as notices:
        ready = loaded(problem, options, notices)
        set_start(settings, ready, options.get("x0"), notices)
        return result_of(_core.solve(ready, settings, execution, files, bound, progress, notices))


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
    refuse_unknown("check", options, CheckOptions)
    settings = filled_in(
        _core.AuditSettings(), {"tolerance": tolerance, "claimed": claimed}, tolerance=as_number, claimed=as_text
    )
    with notices_as_warnings() as notices:
        ready = loaded(problem, options, notices)
        given = (
            as_text(solution, "solution") if is_path(solution) else in_order_of(ready, solution, "solution", notices)
        )
        return record_of(Assessment, _core.check(ready, given, settings, notices))


def prove(
    case: Problem,
    *,
    gap: float | None = None,
    time_limit: float | None = None,
    search: bool = True,
    out: FilePath | None = None,
    plot: FilePath | None = None,
    **options: Unpack[CaseOptions],
) -> Proof:
    """Finds a lower bound on the cost that holds, and the best dispatch.

    It stops when the two are within `gap` (0.001), or after `time_limit` seconds (60). With `search`, it starts from
    the best of a short search. `out` and `plot` name files to write, as for `solve`.
    """
    refuse_unknown("prove", options, CaseOptions)
    given = {"gap": gap, "time_limit": 60 if time_limit is None else time_limit}
    settings = filled_in(_core.ProofSettings(), given, gap=as_number, time_limit=as_number)
    files = output_files_of({"out": out, "plot": plot, **options}, case)
    with notices_as_warnings() as notices:
        return record_of(
            Proof, _core.prove(loaded(case, options, notices), settings, search is None or bool(search), files, notices)
        )


def front(
    case: Problem,
    *,
    against: Literal["emission", "loss"] | None = None,
    points: int | None = None,
    prove: bool = False,
    algorithm: AnyAlgorithm = "auto",
    runs: int | None = None,
    seed: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[FrontOptions],
) -> Front:
    """Traces the trade-off between cost and emission or loss, in at most `points` points with `runs` runs for each."""
    refuse_unknown("front", options, FrontOptions)
    settings = settings_of({"algorithm": algorithm, "runs": runs, "seed": seed, **options})
    execution, files = execution_of(options), output_files_of({"algorithm": algorithm, **options}, case)
    second = None if against is None else as_text(against, "against")
    count = None if points is None else as_small_whole_number(points, "points")
    with notices_as_warnings() as notices:
        fields = _core.front(
            loaded(case, options, notices), second, count, bool(prove), settings, execution, files, progress, notices
        )
    return record_of(Front, fields, points=Points(rows_of(Point, fields["points"])))


def study(
    problems: Problem | Sequence[Problem] | None = None,
    algorithms: AnyAlgorithm | Sequence[AnyAlgorithm] | Mapping[str, AnyAlgorithm] | None = None,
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
    Give each dict a `name`, which labels it in the report. `shard=(i, n)` makes only part i of n.
    """
    refuse_unknown("study", options, StudyOptions)
    began = time.monotonic()
    report_options_of(options)  # A mistake in them should not wait for the end of the study.
    design, names = study_of(problems, algorithms, plan, options)
    settings, execution = settings_of({"runs": runs, "seed": seed, **options, "algorithm": None}), execution_of(options)
    folder, shard = as_text(out, "out"), as_shard(options.get("shard"))
    with notices_as_warnings() as notices:
        _core.study(
            design, names.problems, names.find_algorithm, settings, execution, folder, *shard, progress, notices
        )
        limit, grace = options.get("time_limit"), 0.4
        left = None if limit is None else max(float(limit) - (time.monotonic() - began), 0) + grace
        return make_report([folder], folder, options, notices, bound_seconds=left)


def report(
    *sources: FilePath | Report | pandas.DataFrame,
    out: FilePath,
    columns: Mapping[str, str | Sequence[str]] | Sequence[str] | None = None,
    **options: Unpack[ReportOptions],
) -> Report:
    """Merges studies and tables of runs, and writes their statistics, tables and plots into the folder `out`.

    A DataFrame or CSV file has the columns problem, algorithm, run and objective, or other programs' headings, or a
    column for each algorithm. `columns={"objective": "Score"}` says which is which. With several rows for a run and
    their evaluations, it gives curves. `control` is the algorithm that the others are set against.
    """
    refuse_unknown("report", options, ReportOptions)
    runs = [
        CsvText(as_csv(source))
        if is_frame(source)
        else as_text(source.folder if isinstance(source, Report) else source, "sources")
        for source in sources
    ]
    with notices_as_warnings() as notices:
        return make_report(runs, as_text(out, "out") or ".", options, notices, columns)


def available(what: Literal["cases", "algorithms", "functions", "devices"]) -> list[dict[str, Any]]:
    """What `gridswarm list` prints: a dict for each, with `name` among its keys."""
    with notices_as_warnings() as notices:
        return list(json.loads(_core.listing(as_text(what, "what"), notices)))
