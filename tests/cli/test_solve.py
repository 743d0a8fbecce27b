import json
import os
import pty
import signal
import subprocess
from pathlib import Path

import pytest

QUICK = ["--runs", 3, "--iterations", 20, "--backend", "cpu"]


def write_case(folder, **unit_keys):
    unit = {"name": "Boiler", "p_min": 10, "p_max": 100, "c0": 1, "c1": 2, "c2": 0.01} | unit_keys
    path = folder / "plant.json"
    path.write_text(json.dumps({"format": "gridswarm-case/1", "demand": 50, "units": [unit]}))
    return path


def test_the_default_search_prints_the_optimum_of_eld40(gridswarm):
    text = gridswarm.run("solve", "eld40", "--runs", 2).stdout
    assert ["cost", "121412.5355"] in [line.split() for line in text.splitlines()]
    assert "is feasible" in text


def test_the_json_has_the_promised_keys(gridswarm):
    result = gridswarm.json("solve", "eld6-wind", *QUICK, "--first-run", 7)
    assert result["format"] == "gridswarm-result/1"
    assert (result["problem"], result["algorithm"], result["backend"]) == ("eld6-wind", "auto", "cpu")
    assert [run["run"] for run in result["runs"]] == [7, 8, 9]
    assert result["evaluations"] == sum(run["evaluations"] for run in result["runs"])
    assert result["best"] == min(result["runs"], key=lambda run: run["objective"])
    assert set(result["best"]) == {
        "run",
        "objective",
        "solution",
        "feasible",
        "evaluations",
        "cost",
        "loss",
        "emission",
    }
    assert set(result["summary"]) == {"best", "mean", "median", "worst", "std"}
    assert len(result["best"]["solution"]) == 7


def test_the_settings_are_enough_to_repeat_a_search(gridswarm):
    options = ["-a", "de", "--set", "F=0.7", "--evaluations", 1001, "--seed", 2**64 - 1, "--constraints", "slack"]
    first = gridswarm.json("solve", "eld13", "--demand", 2000, "--runs", 2, *options)
    settings = dict(first["settings"])
    again = [word for name, value in settings.pop("parameters").items() for word in ("--set", f"{name}={value}")]
    again += [word for key, value in settings.items() for word in ("--" + key.replace("_", "-"), value)]
    assert gridswarm.json("solve", "eld13", *again)["runs"] == first["runs"]


def test_seed_zero_is_a_seed_like_any_other(gridswarm):
    runs = [gridswarm.json("solve", "eld13", "-a", "de", *QUICK, "--seed", seed)["runs"] for seed in (0, 0, 1, 2**32)]
    assert runs[0] == runs[1]
    assert runs[0] != runs[2]
    assert runs[0] != runs[3]


def test_check_agrees_with_a_result_to_the_bit(gridswarm, tmp_path):
    result = gridswarm.json("solve", "eed10", *QUICK)
    (tmp_path / "result.json").write_text(json.dumps(result))
    checked = gridswarm.json("check", "eed10", "result.json")
    assert (checked["feasible"], checked["violations"]) == (True, [])
    for key in ["objective", "cost", "loss", "emission"]:
        assert checked[key] == result["best"][key]


def test_the_printed_dispatch_is_feasible_as_printed(gridswarm, tmp_path):
    lines = gridswarm.run("solve", "eld140", *QUICK).stdout.splitlines()
    (tmp_path / "printed.txt").write_text("\n".join(line.split()[1] for line in lines if line.startswith("G")))
    assert gridswarm.json("check", "eld140", "printed.txt")["feasible"]


def test_check_lists_violations_and_exits_1(gridswarm, tmp_path):
    (tmp_path / "short.txt").write_text("300 400 149.9")
    assert "0.1 MW below" in gridswarm.json("check", "eld3", "short.txt", status=1)["violations"][0]
    assert gridswarm.json("check", "eld3", "short.txt", "--tolerance", 0.2)["feasible"]
    assert "short.txt" in gridswarm.error("check", "eld6", "short.txt")


def test_an_impossible_demand_exits_1_with_the_cause_and_no_cost(gridswarm):
    assert "above the total capacity" in gridswarm.error("solve", "eld3", "--demand", 1200.001, status=1)


def test_a_weak_penalty_gives_no_solution(gridswarm):
    result = gridswarm.json("solve", "eld13", "-a", "de", *QUICK, "--constraints", "penalty", "--penalty", 1, status=1)
    assert (result["best"], result["summary"]["best"], result["feasible_runs"]) == (None, None, 0)
    assert result["penalised_summary"]["best"] == min(run["objective"] for run in result["runs"])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"p_mni": 5}, ["Boiler", "p_mni", "p_min"]),
        ({"p_min": 200}, ["Boiler", "p_min", "p_max"]),
        ({"c1": "2"}, ["Boiler", "c1"]),
        ({"c2": None}, ["Boiler", "c2"]),
        ({"valve_amplitude": 100}, ["Boiler", "valve_frequency"]),
    ],
)
def test_a_malformed_case_names_the_unit_and_key(gridswarm, tmp_path, keys, words):
    message = gridswarm.error("solve", write_case(tmp_path, **keys))
    assert all(word in message for word in words), message


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--population", 1], "--population must be at least 4"),
        (["--population", 2], "--population must be at least 4"),
        (["--population", 3], "--population must be at least 4"),
        (["--runs", "many"], "--runs"),
        (["--seed", -1], "--seed"),
        (["--set", "F"], "--set"),
        (["--constraints", "none"], "--constraints"),
        (["--demand", "nan"], "--demand"),
        (["--demand", "600,650"], "give --demand-file"),
        (["--generations", 5], "did you mean '--iterations'"),
        (["--threads", 0], "--threads"),
        (["--colour"], "--colour"),
    ],
)
def test_bad_usage_names_the_option(gridswarm, arguments, words):
    assert words in gridswarm.error("solve", "eld3", *arguments)


def test_cuda_never_falls_back_and_auto_says_why_it_does(gridswarm):
    hidden = ["env", "CUDA_VISIBLE_DEVICES="]
    assert "--backend cuda" in gridswarm.run("solve", "eld3", "--backend", "cuda", launcher=hidden, status=3).stderr
    assert "running on the CPU" in gridswarm.run("solve", "eld3", "--runs", 1, launcher=hidden).stderr


def test_a_time_limit_gives_the_best_so_far(gridswarm):
    result = gridswarm.json("solve", "eld40", "--iterations", 10**9, "--time-limit", 0.1)
    assert (result["ending"], result["best"]["feasible"]) == ("time-limit", True)


def test_a_terminal_gets_a_bar_and_ctrl_c_gives_the_best_so_far(gridswarm):
    terminal, device = pty.openpty()
    command = [gridswarm.path, "solve", "eld40", "--iterations", "1000000000", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=device) as process:
        os.close(device)
        shown = b""
        while b"solving [" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
        result = json.load(process.stdout)
    os.close(terminal)
    assert process.returncode == 130
    assert (result["ending"], result["best"]["feasible"]) == ("interrupted", True)


def test_a_full_disk_exits_3(gridswarm):
    with Path("/dev/full").open("w") as full:
        assert subprocess.run([gridswarm.path, "show", "eld3"], stdout=full, stderr=subprocess.PIPE).returncode == 3


@pytest.mark.parametrize(("what", "name"), [("cases", "eld40"), ("algorithms", "ipoa"), ("devices", "portable")])
def test_list(gridswarm, what, name):
    assert name in [entry["name"] for entry in gridswarm.json("list", what)]
    assert name in gridswarm.run("list", what).stdout


@pytest.mark.parametrize("command", ["solve", "check", "show", "list", "selftest"])
def test_help(gridswarm, command):
    assert command in gridswarm.run("--help").stdout
    assert f"Example: gridswarm {command}" in gridswarm.run(command, "--help").stdout


def test_selftest(gridswarm):
    report = gridswarm.json("selftest")
    assert report["passed"]
    assert all(device["comparisons"] > 0 and not device["failures"] for device in report["devices"])
