"""Reports on studies and on tables of runs."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core
from ._errors import InputError
from ._keywords import filled_in
from ._notebook import html_table, html_text
from ._options import ReportOptions
from ._plot import plot
from ._values import as_flag, as_number, as_small_whole_number, as_text, as_texts

if TYPE_CHECKING:
    import pandas


class CsvText(NamedTuple):
    """The rows of a DataFrame."""

    text: str


ReportSource = str | CsvText


def as_columns(value: Any, keyword: str) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{name}={heading}" for name, given in value.items() for heading in as_several(given)]
    return as_texts(value, keyword)


def as_several(value: Any) -> Sequence[Any]:
    return value if isinstance(value, list | tuple) else [value]


def report_options_of(given: Mapping[str, Any]) -> _core.ReportOptions:
    """Checks them too, so call it before a study. `columns` is left out, since a study has it for its cases."""
    options = filled_in(
        _core.ReportOptions(),
        given,
        figures=as_texts,
        overlay=as_small_whole_number,
        **dict.fromkeys(["control", "unit"], as_text),
        **dict.fromkeys(["alpha", "tolerance"], as_number),
        **dict.fromkeys(["gap", "all_curves", "ioh"], as_flag),
    )
    options.check()
    return options


def in_library_terms(
    sources: Sequence[ReportSource], given: Mapping[str, Any], notices: _core.Notices
) -> tuple[list[str | _core.RunRecords], _core.ReportOptions]:
    options = report_options_of(given)
    filled_in(options, {"columns": given.get("run_columns")}, columns=as_columns)
    runs = [
        _core.RunRecords.of_csv(source.text, "frame", options, notices) if isinstance(source, CsvText) else source
        for source in sources
    ]
    return runs, options


def make_report(
    sources: Sequence[ReportSource],
    folder: str,
    given: Mapping[str, Any],
    notices: _core.Notices,
    columns: Any = None,
    bound_seconds: float | None = None,
) -> Report:
    """It takes the keywords of ReportOptions from `given`."""
    keywords = {key: given.get(key) for key in ReportOptions.__annotations__} | {"run_columns": columns}
    runs, options = in_library_terms(sources, keywords, notices)
    options.bound_seconds = bound_seconds
    statistics = json.loads(_core.report(runs, folder, options, notices))
    absolute_sources = [source if isinstance(source, CsvText) else str(Path(source).absolute()) for source in sources]
    return Report(Path(folder).absolute(), statistics, absolute_sources, keywords)


@dataclass(frozen=True)
class Report:
    """`folder` holds report.html, runs.csv, figures and tables. `statistics` is what `report --json` prints."""

    folder: Path
    statistics: dict[str, Any] = field(repr=False)
    _sources: Sequence[ReportSource] = field(default=(), repr=False, compare=False)
    _keywords: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)

    def to_frame(self) -> pandas.DataFrame:
        """Every run, from runs.csv. Needs pandas."""
        return self._read("runs.csv", "")

    def curves(self) -> pandas.DataFrame:
        """A row for each point of each run's curve, from curves.csv. Needs pandas."""
        return self._read("curves.csv", ": the runs have no curves, or so many that the report needs all_curves=True")

    def times(self) -> pandas.DataFrame:
        """The seconds that each run took, and on what they were measured, from times.csv. Needs pandas."""
        return self._read("times.csv", ": the runs were not timed")

    def plot(
        self, kind: str | None = None, problem: str | None = None, *, ax: Any = None, gap: bool | None = None
    ) -> Any:
        """Draws one of the report's figures with matplotlib, and returns its Axes, or an array of them.

        On a `problem`, `kind` is "convergence", "box", "target", "time", "dispatch", "schedule", "sensitivity" or
        "heat-map". Across the problems it is "convergence", "time", "ecdf" or "critical-difference".
        """
        labels = [entry["problem"] for entry in self.statistics["problems"]]
        if problem is None and len(labels) == 1 and kind not in ("ecdf", "critical-difference"):
            [problem] = labels
        keywords = {**self._keywords, "figures": None} | ({} if gap is None else {"gap": gap})
        runs, options = in_library_terms(self._sources or [str(self.folder)], keywords, _core.Notices())
        described = _core.describe_report(runs, "" if problem is None else as_text(problem, "problem"), options)
        example = f"; other figures are of one problem, as in plot('box', {labels[0]!r})" if labels else ""
        return plot(described, kind, ax, example if problem is None else "")

    def _read(self, name: str, why_absent: str) -> pandas.DataFrame:
        import pandas

        if why_absent and not (self.folder / name).exists():
            raise InputError(f"{self.folder} has no {name}{why_absent}")
        names = dict.fromkeys(["problem", "algorithm"], str)
        # The parser of older versions of pandas may miss the last bit.
        numbers = dict.fromkeys(["objective", "cost", "loss", "emission"], lambda text: float(text or "nan"))
        return pandas.read_csv(self.folder / name, converters={**names, **numbers})

    def _repr_html_(self) -> str:
        keys = ["problem", "algorithm", "runs", "feasible", "best", "mean", "median", "worst", "std"]
        rows = [[row[key] for key in keys] for row in self.statistics["summary"]]
        sentences = [*self.statistics.get("warnings", ()), *self.statistics["conditions"]]
        return html_table(f"The report is {self.folder / 'report.html'}", keys, rows) + "".join(
            map(html_text, sentences)
        )
