"""Times the proof beside SCIP on the exact model of each built-in case, in CPU seconds of one thread.

Needs `pip install pyscipopt`, and a build with -DGRIDSWARM_BENCH=ON. Prints Markdown. Both sides start without a
dispatch and stop at an absolute gap of 0.001. The time to state the model is not counted against SCIP.
"""

import argparse
import json
import statistics
import subprocess
from pathlib import Path

from markdown_rows import print_heading, print_row
from scip_model import Outcome, run_scip, scip_version


def run_ours(program: Path) -> dict[str, Outcome]:
    output = subprocess.run([program, "--benchmark_format=json"], check=True, capture_output=True).stdout
    outcomes = {}
    for row in json.loads(output)["benchmarks"]:
        name = "/".join(part for part in row["name"].split("/") if ":" not in part)
        outcomes[name] = Outcome(
            row["closed"] == 1, row["cpu_time"] / 1e3, int(row["nodes"]), row["cost"], row["bound"]
        )
    return outcomes


def print_other_systems(ours: dict[str, Outcome], yardstick: float) -> None:
    groups: dict[str, list[Outcome]] = {}
    for name, outcome in ours.items():
        if not name.startswith("case/") or name == "case/eld40":
            groups.setdefault(" ".join(name.split("/")[:2]), []).append(outcome)
    print_heading("systems", "closed", "most nodes", "median ms", "longest ms", "SCIP on eld13 / longest")
    for name, group in sorted(groups.items(), key=lambda item: item[0].split()[0]):
        times = [outcome.seconds for outcome in group]
        print_row(
            name,
            f"{sum(outcome.closed for outcome in group)} of {len(group)}",
            max(outcome.nodes for outcome in group),
            f"{statistics.median(times) * 1e3:.2f}",
            f"{max(times) * 1e3:.2f}",
            f"{yardstick / max(times):.0f}",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help="built-in cases of one period (default: all)")
    parser.add_argument("--build", type=Path, default=Path(__file__).parents[1] / "build")
    arguments = parser.parse_args()
    ours = run_ours(next(path for path in arguments.build.rglob("proof_bench") if path.is_file()))
    names = arguments.cases or [name.removeprefix("case/") for name in ours if name.startswith("case/")]

    print(scip_version())
    print_heading("case", "cost", "nodes", "ms", "SCIP cost", "SCIP gap", "SCIP nodes", "SCIP ms", "ratio")
    theirs, ratios = {}, []
    for name in names:
        shown = subprocess.run([arguments.build / "gridswarm", "show", name, "--json"], check=True, capture_output=True)
        other = theirs[name] = run_scip(json.loads(shown.stdout), 150 if name == "eld40" else 60)
        own = ours["case/" + name]
        if not own.closed:
            raise SystemExit(f"the proof did not close {name}")
        ratio = other.seconds / own.seconds
        if other.closed and other.seconds <= 60:
            ratios.append(ratio)
        print_row(
            *(name, f"{own.cost:.4f}", own.nodes, f"{own.seconds * 1e3:.3f}", f"{other.cost:.4f}"),
            "closed" if other.closed else f"{other.cost - other.bound:.4g}",
            *(other.nodes, f"{other.seconds * 1e3:.1f}", f"{ratio:.0f}" if other.closed else ""),
        )
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(f"\nGeometric mean of the ratios on the {len(ratios)} cases that SCIP closes in a minute: {mean:.0f}")
    if "eld13" in theirs:
        print_other_systems(ours, theirs["eld13"].seconds)


if __name__ == "__main__":
    main()
