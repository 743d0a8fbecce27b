"""What `solve` and `prove` give on grids. The expected values are worked out by hand, or come from PYPOWER 5.1."""

import csv
import json

import pytest

DC_OPTIMA = {
    "case5": 17479.8969,
    "case9": 5216.0266,
    "case14": 7642.5918,
    "case24_ieee_rts": 61001.2403,
    "case30": 565.2060,
    "case30pwl": 5732.8000,
    "case89pegase": 5733.3709,
    "case118": 125947.8814,
    "case_ACTIVSg2000": 1201320.7843,
    "pglib_opf_case14_ieee": 2051.5263,
    "pglib_opf_case500_goc": 440428.2347,
}

TWO_BUSES = """mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0; 2 1 90 0 0];
mpc.gen = [1 0 0 0 0 1 100 1 200 0; 2 0 0 0 0 1 100 1 200 0];
mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 20 0];
mpc.branch = [1 2 0 0.1 0 50 0 0 0 0 1];
"""


def flat(rows):
    return [value for row in rows for value in row]


@pytest.mark.parametrize("name", DC_OPTIMA)
def test_a_matpower_case_reaches_its_dc_optimum(gridswarm, shared, name):
    result = gridswarm.json("solve", shared / "matpower" / f"{name}.m", "--network", "dc", "--runs", 1)
    assert result["best"]["cost"] == pytest.approx(DC_OPTIMA[name], rel=1e-7)


def test_the_price_is_the_incremental_cost_of_the_free_unit(gridswarm, tmp_path):
    (tmp_path / "u.csv").write_text("name,p_min,p_max,c0,c1,c2\nA,20,200,90,11,0.004\nB,30,150,60,14,0.006\n")
    assert flat(gridswarm.json("solve", "u.csv", "--demand", 260)["prices"]) == pytest.approx([14 + 2 * 0.006 * 60])


@pytest.mark.parametrize("command", ["solve", "prove"])
def test_a_full_line_splits_the_prices(gridswarm, tmp_path, command):
    (tmp_path / "two.m").write_text(TWO_BUSES)
    assert "--network dc" in gridswarm.run(command, "two.m").stderr
    result = gridswarm.json(command, "two.m", "--network", "dc", "--out", "d.csv")
    assert flat(result["prices"]) == pytest.approx([10, 20])
    assert flat(result["flows"]) == pytest.approx([50])
    rows = list(csv.DictReader((tmp_path / "d.csv").open()))
    assert [float(row["output_mw"]) for row in rows[:2]] == pytest.approx([50, 40])


def test_a_store_moves_cheap_energy_to_the_peak(gridswarm, tmp_path):
    units = [{"p_min": 0, "p_max": 100, "c0": 0, "c1": price, "c2": 0} for price in (10, 50)]
    store = {"p_max": 30, "energy_max": 10, "energy_initial": 0}
    case = {"format": "gridswarm-case/2", "period_hours": 0.5, "demand": [50, 150], "units": units, "storage": [store]}
    (tmp_path / "c.json").write_text(json.dumps(case))
    result = gridswarm.json("solve", "c.json")
    assert flat(result["stored_energy"]) == pytest.approx([10, 0], abs=1e-6)
    assert flat(result["prices"]) == pytest.approx([10, 50])
    assert result["best"]["cost"] == pytest.approx(0.5 * (70 * 10 + 100 * 10 + 30 * 50))


def test_the_proofs_dispatch_is_saved_if_it_beats_the_search(gridswarm):
    result = gridswarm.json("solve", "eld40", "--runs", 1, "--iterations", 2, "--out", "d.csv")
    assert result["best"]["cost"] > 121413
    assert result["cheaper"]["cost"] == pytest.approx(121412.5355, abs=0.01)
    assert gridswarm.json("check", "eld40", "d.csv")["cost"] == result["cheaper"]["cost"]


def test_a_study_runs_on_grids_and_resumes(gridswarm, tmp_path):
    line = ["study", "--problems", "chp4,wind-solar30,uc10", "-a", "auto work=1,de", "--runs", 3, "--iterations", 20]
    gridswarm.run(*line, "--out", "s")
    rows = list(csv.DictReader((tmp_path / "s" / "runs.csv").open()))
    assert len(rows) == 18
    assert {row["feasible"] for row in rows} <= {"true", "1"}
    assert float(rows[0]["objective"]) == pytest.approx(9257.075, abs=0.01)
    gridswarm.run(*line, "--out", "s")
    assert list(csv.DictReader((tmp_path / "s" / "runs.csv").open())) == rows


def test_a_study_resumes_when_only_the_reference_has_changed(gridswarm, tmp_path):
    case = gridswarm.json("show", "eld3")
    for runs, cost in [(2, 9000), (3, 8300)]:
        case["reference"]["cost"] = cost
        (tmp_path / "c.json").write_text(json.dumps(case))
        done = gridswarm.run(
            "study", "--problems", "c.json", "-a", "de", "--runs", runs, "--iterations", 5, "--out", "s"
        )
        assert "damaged" not in done.stderr
    assert len((tmp_path / "s" / "runs.csv").read_text().splitlines()) == 1 + 3


def two_units_that_may_stop(folder):
    (folder / "u.csv").write_text("name,p_min,p_max,c1,min_down,initial_hours\nA,20,200,10,1,5\nB,30,150,20,3,-1\n")
    (folder / "d.csv").write_text("demand\n100\n150\n250\n")
    return ["u.csv", "--commitment", "--demand-file", "d.csv"]


def test_a_printed_schedule_can_be_checked(gridswarm, tmp_path):
    case, *options = two_units_that_may_stop(tmp_path)
    lines = gridswarm.run("solve", case, *options).stdout.splitlines()
    table = lines[next(k for k, line in enumerate(lines) if line.startswith("period")) :][:4]
    assert "off" in table[1]
    (tmp_path / "pasted.txt").write_text("\n".join(table))
    assert gridswarm.json("check", case, "pasted.txt", *options)["cost"] == pytest.approx(450 * 10 + 50 * 20)


def test_a_refusal_names_the_unit_that_its_past_holds_off(gridswarm, tmp_path):
    line = two_units_that_may_stop(tmp_path)
    (tmp_path / "d.csv").write_text("demand\n100\n250\n250\n")
    message = gridswarm.run("solve", *line, status=None).stderr
    assert "infeasible: period 2" in message
    assert "hold B off" in message


def test_check_warns_of_what_a_copper_plate_overloads(gridswarm, tmp_path):
    (tmp_path / "two.m").write_text(TWO_BUSES)
    (tmp_path / "d.txt").write_text("90 0")
    assert "carries 90 MW" in gridswarm.run("check", "two.m", "d.txt").stderr
    assert "exceeds the limit of 50" in gridswarm.run("check", "two.m", "d.txt", "--network", "dc", status=1).stdout


def test_the_heat_demand_may_vary(gridswarm, tmp_path):
    (tmp_path / "d.csv").write_text("demand\n200\n210\n")
    case = gridswarm.json("show", "chp4", "--demand-file", "d.csv", "--heat-demand", "100,120")
    assert case["heat_demand"] == [100, 120]


def test_the_settings_of_a_fitted_search_repeat_it(gridswarm):
    done = gridswarm.run("solve", "ded10", "--time-limit", 1.5, "--json")
    _, is_fitted, options = done.stderr.partition("without one, give ")
    if not is_fitted:
        pytest.skip("the machine changed its pace, so the search was cut off")
    again = gridswarm.json("solve", "ded10", *options.splitlines()[0].split())
    assert again["runs"] == json.loads(done.stdout)["runs"]
