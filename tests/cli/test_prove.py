"""`prove`, the gap that `solve` shows, `check --claimed`, and the audit page."""

import json
import math
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PUBLISHED = json.loads((ROOT / "tests" / "data" / "published.json").read_text())


def write(folder, name, value):
    (folder / name).write_text(json.dumps(value))
    return name


def published(paper, case, algorithm):
    key = (paper, case, algorithm)
    return next(row for row in PUBLISHED if (row["paper"].split("-")[0], row["case"], row["algorithm"]) == key)


@pytest.fixture
def hard_case(tmp_path):
    """All valve points lie on one lattice and the demand lies off it, so very many boxes have about the same bound."""
    unit = {"p_min": 0, "p_max": 200, "c0": 0, "c1": 8, "c2": 1e-5, "valve_frequency": math.pi / 10}
    units = [unit | {"valve_amplitude": 300 + k} for k in range(40)]
    return write(tmp_path, "hard.json", {"format": "gridswarm-case/1", "demand": 4005, "units": units})


@pytest.mark.parametrize(
    ("arguments", "optimum"),
    [(["eld40"], 121412.5355), (["eld13", "--demand", 2520], 24169.9177), (["eld15", "--no-search"], 32704.4501)],
)
def test_prove_closes_and_check_accepts_its_result(gridswarm, tmp_path, arguments, optimum):
    proof = gridswarm.json("prove", *arguments)
    assert proof["status"] == "optimal"
    assert proof["cost"] - 0.001 <= proof["lower_bound"] <= optimum + 0.00005
    assert proof["cost"] == pytest.approx(optimum, abs=0.00105)
    assert 0 < proof["nodes"] < 1000 and proof["seconds"] > 0
    options = [argument for argument in arguments[1:] if argument != "--no-search"]
    assert gridswarm.json("check", arguments[0], write(tmp_path, "p.json", proof), *options)["cost"] == proof["cost"]


def test_the_text_rounds_the_bound_down(gridswarm):
    lines = [line.split() for line in gridswarm.run("prove", "eld3", "--gap", 1e-5).stdout.splitlines()]
    assert ["Status:", "optimal"] in lines and ["lower", "bound", "8234.0717"] in lines
    assert "8120.2702" in gridswarm.run("prove", "eld3-ye").stdout


def test_an_infeasible_case_is_answered_with_status_1(gridswarm):
    proof = gridswarm.json("prove", "eld3", "--demand", 5000, status=1)
    assert (proof["status"], proof["lower_bound"], proof["solution"]) == ("infeasible", None, None)
    assert "250 to 1200 MW" in proof["reason"]


def test_the_time_limit_gives_a_bound_and_the_best_so_far(gridswarm, hard_case):
    proof = gridswarm.json("prove", hard_case, "--time-limit", 0.1)
    assert proof["status"] == "bounded" and "time limit" in proof["reason"]
    assert 8 * 4005 < proof["lower_bound"] < proof["cost"]


def test_ctrl_c_gives_a_bound_and_status_130(gridswarm, tmp_path, hard_case):
    command = [gridswarm.path, "prove", hard_case, "--json"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        status = Path(f"/proc/{process.pid}/status")
        while not int(status.read_text().split("SigCgt:")[1].split()[0], 16) & 1 << signal.SIGINT - 1:
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        proof = json.loads(process.communicate()[0])
    assert (process.returncode, proof["status"], proof["reason"]) == (130, "bounded", "interrupted")


@pytest.mark.parametrize("arguments", [["--gap", "-1"], ["--gap", "nan"], ["--time-limit", "-2"]])
def test_bad_options_are_named(gridswarm, arguments):
    assert arguments[0] in gridswarm.error("prove", "eld3", *arguments)


def test_solve_shows_the_gap_without_changing_the_search(gridswarm):
    search = ["solve", "eld13", "-a", "de", "--runs", 2, "--iterations", 5, "--backend", "cpu"]
    result = gridswarm.json(*search)
    assert 17963.8290 <= result["lower_bound"] <= 17963.82921
    assert result["gap"] == result["best"]["cost"] - result["lower_bound"] > 1
    plain = gridswarm.json(*search, "--no-bound")
    assert (plain["lower_bound"], plain["gap"], plain["runs"]) == (None, None, result["runs"])
    assert "Proven lower bound 17963.829" in gridswarm.run(*search).stdout


def test_a_rounded_optimum_stands(gridswarm, tmp_path):
    (tmp_path / "d.txt").write_text("447.50 173.32 263.46 139.07 165.47 87.13")
    result = gridswarm.json("check", "eld6", "d.txt", "--claimed", "15,449.90")
    assert not result["feasible"] and result["claim"]["stands"]
    assert gridswarm.json("check", "eld6", write(tmp_path, "n.json", result["claim"]["nearest"]["solution"]))[
        "feasible"
    ]
    assert not gridswarm.json("check", "eld6", "d.txt", "--claimed", 15460, status=1)["claim"]["matches"]
    assert gridswarm.json("check", "eld6", "d.txt", "--claimed", "1.54E+04")["claim"]["stands"]
    assert "--claimed" in gridswarm.error("check", "eld6", "d.txt", "--claimed", "cheap")


def test_a_claim_below_the_optimum_is_exposed(gridswarm, tmp_path):
    row = published("song2025", "eld40", "ICPO")
    command = ["check", "eld40", write(tmp_path, "d.json", row["dispatch"]), "--claimed", row["claimed_cost"]]
    claim = gridswarm.json(*command, status=1)["claim"]
    assert (claim["matches"], claim["feasible_as_printed"], claim["below_bound"]) == (False, True, True)
    assert "75.615" in gridswarm.run(*command, status=1).stdout


def test_a_shortfall_is_not_put_down_to_rounding(gridswarm, tmp_path):
    row = published("qu2023", "eld15", "IPFA")
    command = ["check", "eld15", write(tmp_path, "d.json", row["dispatch"]), "--claimed", row["claimed_cost"]]
    claim = gridswarm.json(*command, status=1)["claim"]
    assert (claim["matches"], claim["feasible_as_printed"], claim["below_bound"]) == (True, False, True)
    assert claim["nearest"]["cost"] > 32704.45
    assert "nearest feasible dispatch" in gridswarm.run(*command, status=1).stdout


def test_a_claim_on_a_function_is_judged_too(gridswarm, tmp_path):
    command = ["check", "sphere", write(tmp_path, "x.json", [1.25, -2.25]), "--dimension", 2, "--claimed"]
    claim = gridswarm.json(*command, "6.64")["claim"]  # 6.625, and rounding can add 0.035
    assert claim["stands"] and claim["allowance"] == pytest.approx(0.035 + 0.01, abs=1e-4)
    assert not gridswarm.json(*command, "6.70", status=1)["claim"]["matches"]
    assert "below the known minimum" in gridswarm.run(*command, "-0.5", status=1).stdout


def test_the_audit_page_is_current(gridswarm):
    command = [sys.executable, ROOT / "docs" / "results" / "audit.py", "--program", gridswarm.path]
    page = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    assert page == (ROOT / "docs" / "results" / "audit.md").read_text()
