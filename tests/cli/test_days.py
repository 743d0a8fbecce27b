"""Cases with several periods, from the command line."""

import json
import math
import xml.etree.ElementTree as ET

import pytest

QUICK = ["--runs", 2, "--iterations", 20]


def test_the_schedule_has_a_row_for_each_period_and_keeps_every_limit(gridswarm):
    case = gridswarm.json("show", "ded10")
    best = gridswarm.json("solve", "ded10", *QUICK)["best"]
    rows = best["solution"]
    assert [sum(row) for row in rows] == pytest.approx(case["demand"], abs=1e-6, rel=0)
    cost = 0
    for unit, outputs in zip(case["units"], zip(*rows, strict=True), strict=True):
        assert unit["p_min"] <= min(outputs) and max(outputs) <= unit["p_max"]
        for before, after in zip(outputs, outputs[1:], strict=False):
            assert -unit["ramp_down"] - 1e-9 <= after - before <= unit["ramp_up"] + 1e-9
        for p in outputs:
            ripple = unit["valve_amplitude"] * math.sin(unit["valve_frequency"] * (unit["p_min"] - p))
            cost += unit["c0"] + unit["c1"] * p + unit["c2"] * p * p + abs(ripple)
    assert best["cost"] == pytest.approx(cost, abs=1e-6, rel=0)


@pytest.mark.parametrize("file", ["day.csv", "day.json"])
def test_check_reads_what_solve_writes(gridswarm, file):
    best = gridswarm.json("solve", "ded5", *QUICK, "--no-bound", "--out", file)["best"]
    assert gridswarm.json("check", "ded5", file)["cost"] == best["cost"]


def test_the_printed_schedule_is_the_best_one_rounded(gridswarm, tmp_path):
    lines = gridswarm.run("solve", "ded5", *QUICK, "--no-bound", "--out", "day.json").stdout.splitlines()
    best = json.loads((tmp_path / "day.json").read_text())["best"]["solution"]
    assert [line.split()[1:6] for line in lines[3:27]] == [[f"{p:.2f}" for p in period] for period in best]


def test_a_file_of_demands_makes_any_case_a_day(gridswarm, tmp_path):
    (tmp_path / "load.csv").write_text("hour,demand\n1,850\n2,850\n3,850\n")
    for command in ("solve", "prove"):
        result = gridswarm.json(command, "eld3", "--demand-file", "load.csv")
        best = result.get("best", result)
        assert [len(row) for row in best["solution"]] == [3, 3, 3]
        assert best["cost"] == pytest.approx(3 * 8234.0717, abs=0.01)
    assert "not both" in gridswarm.error("solve", "eld3", "--demand-file", "load.csv", "--demand", 850)
    assert "nowhere.csv" in gridswarm.error("solve", "eld3", "--demand-file", "nowhere.csv")
    assert "--demand-file" in gridswarm.error("solve", "sphere", "--demand-file", "load.csv")


def test_a_day_that_cannot_be_met_exits_1_with_the_period(gridswarm, tmp_path):
    (tmp_path / "load.txt").write_text("400\n410\n800\n")
    message = gridswarm.error("solve", "ded5", "--demand-file", "load.txt", status=1)
    assert "period 3" in message and "ramp" in message


def test_the_plot_stacks_one_band_for_each_unit(gridswarm, tmp_path):
    gridswarm.run("solve", "ded5", *QUICK, "--no-bound", "--plot", "day.svg")
    shapes = list(ET.parse(tmp_path / "day.svg").iter())
    assert {"demand", "Period", "G1", "G5"} <= {shape.text for shape in shapes}
    assert len({shape.get("fill") for shape in shapes if shape.get("fill-opacity") == "1"}) == 5


def test_a_study_of_a_day_reports_its_schedule(gridswarm, tmp_path):
    gridswarm.run("study", "--problems", "ded5", "--algorithms", "auto,de", *QUICK, "--out", "study")
    assert "The best schedule on ded5" in (tmp_path / "study" / "report.html").read_text()


def test_a_front_over_a_day_trades_cost_against_loss(gridswarm):
    points = gridswarm.json("front", "ded5", "--against", "loss", "--points", 4, *QUICK)["points"]
    assert len(points) >= 2 and len(points[0]["solution"]) == 24
    for cheaper, dearer in zip(points, points[1:], strict=False):
        assert cheaper["cost"] < dearer["cost"] and cheaper["loss"] > dearer["loss"]
