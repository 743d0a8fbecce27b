"""Ranks an algorithm of your own against three of ours, at equal budgets. Writes ranking/report.html."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import gridswarm

PROBLEMS = ["eld3", "eld13", "eld40"]
RUNS = 15
POPULATION = 20
EVALUATIONS = 2000


def repair(case: gridswarm.Case, trials: NDArray[np.float64]) -> NDArray[np.float64]:
    """The proportional repair that our algorithms get, for systems without losses or zones."""
    trials = trials.clip(case.p_min, case.p_max)
    short = case.demand - trials.sum(axis=1, keepdims=True)
    room = np.where(short > 0, case.p_max - trials, trials - case.p_min)
    return np.asarray(trials + short * room / room.sum(axis=1, keepdims=True))


def my_algorithm(case: gridswarm.Case, random: np.random.Generator) -> NDArray[np.float64]:
    """Samples around the best dispatch so far, ever closer."""
    span = case.p_max - case.p_min
    best, least = case.p_min + span / 2, np.inf
    for radius in np.geomspace(0.5, 0.001, EVALUATIONS // POPULATION):
        trials = repair(case, best + radius * span * random.standard_normal((POPULATION, len(span))))
        costs = case.evaluate(trials).cost
        if costs.min() < least:
            best, least = trials[costs.argmin()], costs.min()
    return best


rows = []
for name in PROBLEMS:
    case = gridswarm.load_case(name)
    for run in range(RUNS):
        verdict = gridswarm.check(case, my_algorithm(case, np.random.default_rng(run)))
        rows.append((name, "mine", run, verdict.cost, verdict.feasible, EVALUATIONS))
mine = pd.DataFrame(rows, columns=["problem", "algorithm", "run", "objective", "feasible", "evaluations"])

ours = gridswarm.study(PROBLEMS, ["auto", "de", "pso"], runs=RUNS, evaluations=EVALUATIONS, out="ranking/ours")
report = gridswarm.report(ours, mine, control="mine", out="ranking")
for algorithm, rank in sorted(report.statistics["friedman"]["ranks"].items(), key=lambda item: item[1]):
    print(f"{algorithm:5} mean rank {rank:.2f}")
print("The tests and plots are in", report.folder / "report.html")
