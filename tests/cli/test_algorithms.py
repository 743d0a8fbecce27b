import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def compare_medians(gridswarm, *arguments):
    command = [sys.executable, ROOT / "bench" / "algorithm_medians.py", "--program", gridswarm.path, *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_rivals_medians_agree_with_the_reference(gridswarm):
    # The papers' own algorithms are held to their equations in tests/algorithms, and the two slowest are left out.
    rivals = ["pso", "ga", "de", "gwo", "woa", "hho", "aoa", "zoa", "coa", "cuckoo-search", "squirrel", "sparrow"]
    rivals += ["salp", "tlbo", "aro", "pdo", "boa"]
    done = compare_medians(gridswarm, *rivals, "--problems", "sphere-shifted", "--runs", "20")
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_median_or_a_count_that_differs_is_reported(gridswarm, tmp_path):
    reference = tmp_path / "reference.csv"
    reference.write_text("algorithm,options,evaluations_eld40,eld40\ngwo,,15000,125328\n")
    done = compare_medians(gridswarm, "--reference", reference, "--problems", "eld40")
    assert done.returncode == 1
    assert "gwo differs on eld40" in done.stdout
    assert "gwo spends [15030] evaluations" in done.stdout


def test_the_manual_has_a_true_row_for_every_algorithm(gridswarm):
    manual = (ROOT / "docs" / "reference" / "algorithms.md").read_text()
    for algorithm in gridswarm.json("list", "algorithms"):
        if algorithm["name"] == "auto":
            continue
        row = re.search(rf"^\| `{algorithm['name']}` \|.*", manual, re.MULTILINE)[0]
        assert algorithm["source"] in row
        assert f"| {algorithm['evaluations_per_generation']} |" in row
        if algorithm["population"]:
            assert f"| {algorithm['population']} x {algorithm['iterations']} |" in row
        documented = {name: float(value) for name, value in re.findall(r"`(\w+)` ([-+.e\d]+)", row)}
        assert documented == {parameter["name"]: parameter["default"] for parameter in algorithm["parameters"]}


def test_the_pangolin_searches_a_case_in_unit_coordinates(gridswarm):
    """An independent implementation has a mean of 124641, against 138564 in MW."""
    search = ["solve", "eld40", "-a", "icpo", "--runs", 10, "--backend", "cpu", "--no-bound"]
    assert abs(gridswarm.json(*search)["summary"]["mean"] - 124641) < 1500
    assert gridswarm.json(*search, "--set", "keep_repaired=1")["summary"]["mean"] > 130000
