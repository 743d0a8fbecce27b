"""Solves a built-in system and a table of units, and minimises a function of its own."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import gridswarm

result = gridswarm.solve("eld40", runs=100)
print(f"eld40: mean cost {result.runs.cost.mean():.2f}, proven bound {result.lower_bound:.1f}")

units = pd.DataFrame(
    {
        "p_min": [150, 100, 50],
        "p_max": [600, 400, 200],
        "c0": [561, 310, 78],
        "c1": [7.92, 7.85, 7.97],
        "c2": [0.001562, 0.00194, 0.00482],
    }
)
best = gridswarm.solve(units, demand=850).best
assert best is not None
print("three units:", best.solution.round(1), "MW")


def valley(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Rosenbrock's function, for one point a row."""
    x, y = points.T
    return np.asarray(100 * (y - x**2) ** 2 + (1 - x) ** 2)


found = gridswarm.minimize(valley, [(-5, 5), (-5, 5)], algorithm="lshade", runs=10)
print("the valley is lowest at", found.x.round(3))
