"""The prices, flows and stored energy of results and proofs, and the files of a proof."""

import dataclasses
import pickle

import numpy as np
import pytest

import gridswarm

UNITS = [
    {"name": "A", "p_min": 0, "p_max": 100, "c0": 0, "c1": 2, "c2": 0},
    {"name": "B", "p_min": 0, "p_max": 100, "c0": 0, "c1": 3, "c2": 0},
]
DAY = {"format": "gridswarm-case/1", "name": "pair", "demand": [50, 130], "units": UNITS}


def test_what_a_problem_lacks_is_none():
    for found in (gridswarm.prove(DAY), gridswarm.solve(DAY, runs=1, iterations=5)):
        assert found.flows is None and found.stored_energy is None
    result = gridswarm.solve("sphere", runs=1, iterations=5)
    assert result.prices is None and result.cheaper is None


def test_a_proof_is_saved(tmp_path):
    gridswarm.prove(DAY, out=tmp_path / "day.xlsx", plot=tmp_path / "day.svg")
    assert gridswarm.check(DAY, tmp_path / "day.xlsx").cost == pytest.approx(390)
    assert "The best schedule on pair" in (tmp_path / "day.svg").read_text()
    with pytest.raises(gridswarm.InputError, match=r"out.*\.xlsx"):
        gridswarm.prove(DAY, out=tmp_path / "day.ods")


def test_prices_are_drawn():
    pytest.importorskip("matplotlib").use("Agg")
    for found in (gridswarm.prove(DAY), gridswarm.solve(DAY, runs=1, iterations=5)):
        priced = pickle.loads(pickle.dumps(dataclasses.replace(found, prices=np.array([[2.0], [3.0]]))))
        axes = priced.plot("prices")
        assert list(axes.lines[0].get_ydata()) == [2, 2, 3, 3]
        axes.figure.clear()
