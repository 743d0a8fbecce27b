"""What the emulated GPU's counters show of how the CUDA back end works."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

SEARCH = ["solve", "eld13", "-a", "de", "--population", 32, "--backend", "cuda"]


@pytest.fixture
def softgpu(gridswarm, shared):
    launcher = shared / "softgpu" / "run"
    if "built without CUDA" in gridswarm.run("list", "devices", launcher=[launcher]).stderr:
        pytest.skip("the program was built without CUDA")
    return launcher


def counters(gridswarm, softgpu, emulator_options, *arguments):
    launcher = [softgpu, "--stats", gridswarm.folder / "stats.json", *emulator_options]
    result = gridswarm.json(*SEARCH, *arguments, launcher=launcher)
    assert result["backend"] == "cuda"
    return json.loads((gridswarm.folder / "stats.json").read_text())["totals"]


def test_a_generation_is_one_graph_launch_and_nothing_else(gridswarm, softgpu):
    short = counters(gridswarm, softgpu, [], "--runs", 2, "--iterations", 10)
    long = counters(gridswarm, softgpu, [], "--runs", 2, "--iterations", 100)
    assert (short.pop("graph_launches"), long.pop("graph_launches")) == (10, 100)
    assert short == long


def test_a_batch_too_large_for_the_device_goes_in_waves(gridswarm, softgpu):
    assert counters(gridswarm, softgpu, ["--memory", 1], "--runs", 300, "--iterations", 1)["graph_launches"] >= 3


def test_devices_split_the_runs(gridswarm, softgpu):
    search = ["--runs", 5, "--iterations", 1]
    assert counters(gridswarm, softgpu, ["--devices", 3], *search)["graph_launches"] == 3
    assert counters(gridswarm, softgpu, ["--devices", 3], *search, "--devices", "2,0")["graph_launches"] == 2
    assert "--devices" in gridswarm.run(*SEARCH, "--devices", 1, launcher=[softgpu], status=2).stderr


def test_one_run_too_large_for_the_device_exits_3(gridswarm, softgpu):
    search = ["solve", "eld40", "--population", 10000]
    assert "--population" in gridswarm.run(*search, launcher=[softgpu, "--memory", 1], status=3).stderr


def test_accesses_coalesce_and_lanes_are_busy(gridswarm, softgpu):
    script = Path(__file__).parents[2] / "bench" / "gpu_counters.py"
    command = [sys.executable, script, "--program", gridswarm.path, "--runs", "32", "--no-spills"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
