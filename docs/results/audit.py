"""Prints docs/results/audit.md: what `gridswarm check --claimed` says of each dispatch in tests/data/published.json."""

import argparse
import json
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
Json = dict[str, Any]

PAPERS = {
    "qu2023": (
        "Qu et al. (2023)",
        "A hybrid static economic dispatch optimization model with wind energy: improved pathfinder optimization "
        "model. *Energy Reports*, doi:10.1016/j.egyr.2023.10.033. Some columns of its tables 6 and 10 are quoted from "
        "earlier papers.",
    ),
    "lakshmi2024": (
        "Lakshmi et al. (2024)",
        "An efficient solution for economic load dispatch using cheetah optimizer with opposition-based learning and "
        "adaptive weighting factor. Its costs at 850 MW and on 13 units may rest on other coefficients than the "
        "standard ones used here.",
    ),
    "zhang2024": (
        "Zhang and Li (2024)",
        "Research on economic load dispatch problem of microgrid based on an improved pelican optimization algorithm. "
        "*Biomimetics* 9(5), 277.",
    ),
    "ye2024": (
        "Ye et al. (2024)",
        "A hybrid algorithm based on improved sine cosine algorithm and population incremental learning and its "
        "application to economic load dispatch in power systems. *AIMS Energy* 12(6), 1294-1333. As in its equation "
        "28, the balance has no loss.",
    ),
    "song2025": (
        "Song et al. (2025)",
        "Chinese pangolin algorithm with a probability-oscillating convergence factor for solving economic load "
        "dispatch problems. Two constants in its 40-unit table differ from the standard ones, which lowers every cost "
        "on that system, the optimum included, by 22.",
    ),
}

INTRODUCTION = """\
# Audit of published dispatches

This page re-prices the {count} dispatches printed in five papers. Each row is the answer of
`gridswarm check CASE FILE --demand MW --claimed COST`, which [the guide](../guide/checking-and-proving.md) explains.
The figures were transcribed into `tests/data/published.json`, and the page is made by

    python3 docs/results/audit.py > docs/results/audit.md

A finding concerns the printed numbers on [our version of the system](../reference/cases.md). A misprint, a slip in the
transcription or a different copy of the system can each cause one, and it is no judgement of the method or its authors.

| column or finding | meaning |
| --- | --- |
| imbalance | generation minus demand and loss, in MW |
| nearest | the cost of the nearest feasible dispatch |
| bound | no feasible dispatch costs less; each is within 0.01 of the optimum |
| cost differs | the claimed and the recomputed cost differ by more than rounding explains |
| infeasible | no feasible dispatch rounds to the printed one; a small imbalance can come from cutting digits off |
| below bound | the claimed cost is below the bound |
"""


def judge(program: Path, entry: Json) -> Json:
    options = ["--demand", str(entry["demand"]), "--claimed", str(entry["claimed_cost"]), "--json"]
    command = [str(program), "check", entry["case"], "-", *options]
    done = subprocess.run(command, input=json.dumps(entry["dispatch"]), capture_output=True, text=True)
    if done.returncode not in (0, 1):
        raise SystemExit(done.stderr)
    result: Json = entry | json.loads(done.stdout)
    return result


def findings(result: Json) -> list[str]:
    claim = result["claim"]
    found = {
        "cost differs": not claim["matches"],
        "infeasible": not claim["feasible_as_printed"],
        "below bound": claim["below_bound"],
    }
    return [name for name, present in found.items() if present]


def print_table(headings: list[str], rows: list[list[object]]) -> None:
    """A heading that starts with > aligns its column to the right."""
    rules = ["---:" if heading.startswith(">") else "---" for heading in headings]
    lines: list[Sequence[object]] = [[heading.removeprefix(">") for heading in headings], rules, *rows]
    print()
    for row in lines:
        print("| " + " | ".join(map(str, row)) + " |")


def print_summary(papers: dict[str, list[Json]]) -> None:
    kinds = ["cost differs", "infeasible", "below bound"]
    rows: list[list[object]] = []
    groups = {PAPERS[key][0]: results for key, results in papers.items()}
    for name, results in (groups | {"all": sum(papers.values(), [])}).items():
        found = [findings(result) for result in results]
        rows.append([name, len(found), found.count([]), *(sum(kind in each for each in found) for kind in kinds)])
    print("\n## Summary")
    print_table(["paper", ">dispatches", ">no finding", *(">" + kind for kind in kinds)], rows)


def print_paper(key: str, results: list[Json]) -> None:
    print(f"\n## {PAPERS[key][0]}\n\n{PAPERS[key][1]}")
    rows: list[list[object]] = [
        [
            result["table"],
            result["algorithm"],
            result["case"],
            result["demand"],
            result["claimed_cost"],
            f"{result['cost']:.2f}",
            f"{round(result['imbalance'], 4) + 0.0:.4f}",
            f"{result['claim']['nearest']['cost']:.2f}",
            f"{result['claim']['lower_bound'] * 100 // 1 / 100:.2f}",
            ", ".join(findings(result)) or "none",
        ]
        for result in results
    ]
    figures = ["MW", "claimed", "recomputed", "imbalance", "nearest", "bound"]
    print_table(["table", "algorithm", "case", *(">" + name for name in figures), "findings"], rows)
    notes = dict.fromkeys(f"- Table {result['table']}: {result['note']}" for result in results if "note" in result)
    if notes:
        print("\n" + "\n".join(notes))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "gridswarm")
    program = parser.parse_args().program
    if not program.is_file():
        parser.error(f"{program} is not there; `./run --version` builds it")
    entries = json.loads((ROOT / "tests" / "data" / "published.json").read_text())
    papers: dict[str, list[Json]] = {key: [] for key in PAPERS}
    for entry in entries:
        papers[entry["paper"].split("-")[0]].append(judge(program, entry))
    print(INTRODUCTION.format(count=len(entries)), end="")
    print_summary(papers)
    for key, results in papers.items():
        print_paper(key, results)


if __name__ == "__main__":
    main()
