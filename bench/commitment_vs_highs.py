"""Cost against time on unit commitment, for `auto` and for HiGHS on one thread each.

    python3 bench/commitment_vs_highs.py [--seconds 1,4,16] [CASE ...]

A CASE is a built-in one, or a number of units: that many copies of those of uc10, each with its costs changed by up to
2% so that no two are alike. Needs `pip install highspy`. HiGHS gets the usual tight model with three binaries (Rajan
and Takriti 2005), and tangents under each cost. Its schedules are priced by `gridswarm check`.
"""

import argparse
import copy
import json
import random
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import highspy  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy as np
from markdown_rows import print_heading, print_row

ROOT = Path(__file__).parents[1]
TANGENTS = 6
Json = dict[str, Any]


def gridswarm(*words: object) -> Json:
    done = subprocess.run([ROOT / "build/gridswarm", *map(str, words), "--json"], check=False, capture_output=True)
    return dict(json.loads(done.stdout))


def case_named(name: str) -> Json:
    if not name.isdigit():
        return gridswarm("show", name)
    case, copies, draws = gridswarm("show", "uc10"), int(name) // 10, random.Random(1)
    del case["reference"]
    case["demand"] = [copies * demand for demand in case["demand"]]
    case["units"] = [copy.deepcopy(unit) for _ in range(copies) for unit in case["units"]]
    for number, unit in enumerate(case["units"], 1):
        unit.update(
            name=f"G{number}", c0=unit["c0"] * draws.uniform(0.98, 1.02), c1=unit["c1"] * draws.uniform(0.98, 1.02)
        )
    return case


def add_unit(model: Any, unit: Json, periods: int) -> tuple[list[Any], list[Any]]:
    """Returns whether it is on, and its output, in each period."""
    rules = unit["commitment"]
    up, down, before = int(rules["min_up"]), int(rules["min_down"]), int(rules["initial_hours"])
    hot_for = down + int(rules.get("cold_hours", 0))
    on = [model.addBinary() for _ in range(periods)]
    starts = [model.addVariable(0, 1, rules["cold_start"]) for _ in range(periods)]
    stops = [model.addVariable(0, 1) for _ in range(periods)]
    outputs = [model.addVariable(0, unit["p_max"]) for _ in range(periods)]
    for t in range(periods):
        model.addConstr(on[t] - starts[t] + stops[t] - (on[t - 1] if t else int(before > 0)) == 0)
        model.addConstr(sum(starts[max(0, t - up + 1) : t + 1]) <= on[t])
        model.addConstr(sum(stops[max(0, t - down + 1) : t + 1]) + on[t] <= 1)
        if t + abs(before) < (up if before > 0 else down):
            model.addConstr(on[t] == int(before > 0))
        hot = model.addVariable(0, 1, rules["hot_start"] - rules["cold_start"])
        model.addConstr(hot <= starts[t])
        if before > 0 or t - before > hot_for:
            model.addConstr(hot - sum(stops[max(0, t - hot_for) : max(0, t - down + 1)]) <= 0)
        model.addConstr(outputs[t] >= unit["p_min"] * on[t])
        model.addConstr(outputs[t] <= unit["p_max"] * on[t])
        cost = model.addVariable(0, highspy.kHighsInf, 1)
        for p in np.linspace(unit["p_min"], unit["p_max"], TANGENTS).tolist():
            model.addConstr(
                cost >= (unit["c0"] - unit["c2"] * p * p) * on[t] + (unit["c1"] + 2 * unit["c2"] * p) * outputs[t]
            )
    return on, outputs


def run_highs(case: Json, path: Path, seconds: float) -> tuple[list[tuple[float, float]], float]:
    """The time and the true cost of each schedule that it finds, and its last bound."""
    model = highspy.Highs()
    model.silent()
    for option, value in (("threads", 1), ("time_limit", seconds), ("mip_rel_gap", 0.0)):
        model.setOptionValue(option, value)
    units = [add_unit(model, unit, len(case["demand"])) for unit in case["units"]]
    for t, demand in enumerate(case["demand"]):
        model.addConstr(model.qsum(outputs[t] for _, outputs in units) == demand)
        capacity = model.qsum(unit["p_max"] * on[t] for unit, (on, _) in zip(case["units"], units, strict=True))
        model.addConstr(capacity >= demand * (1 + case["reserves"][0]["share"]))
    found: list[tuple[float, Any]] = []
    model.cbMipImprovingSolution.subscribe(
        lambda event: found.append((event.data_out.running_time, np.array(event.data_out.mip_solution)))
    )
    model.run()
    places = np.array([[output.index for output in outputs] for _, outputs in units]).T
    costs = []
    for when, values in found:
        schedule = path.with_name("schedule.json")
        schedule.write_text(json.dumps(values[places].tolist()))
        costs.append((when, gridswarm("check", path, schedule, "--tolerance", 0.001)["cost"]))
    return costs, model.getInfo().mip_dual_bound


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=["uc10", "uc100", "1000"])
    parser.add_argument("--seconds", default="1,4,16,60")
    arguments = parser.parse_args()
    limits = [float(seconds) for seconds in arguments.seconds.split(",")]
    print_heading("case", "solver", *(f"{seconds:g} s" for seconds in limits), "bound")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.cases:
            case, path = case_named(name), Path(folder) / "case.json"
            path.write_text(json.dumps(case))
            results = [gridswarm("solve", path, "--runs", 1, "--threads", 1, "--time-limit", limit) for limit in limits]
            ours = [f"{result['best']['cost']:.0f}" if result["best"] else "" for result in results]
            print_row(name, "auto", *ours, f"{max(result['lower_bound'] or 0 for result in results):.0f}")
            costs, bound = run_highs(case, path, limits[-1])
            by_then = [[cost for when, cost in costs if when <= limit] for limit in limits]
            print_row(name, "HiGHS", *(f"{min(found):.0f}" if found else "" for found in by_then), f"{bound:.0f}")


if __name__ == "__main__":
    main()
