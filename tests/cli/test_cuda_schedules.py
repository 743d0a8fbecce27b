"""How the CUDA schedules use the emulated GPU, and how one of them is chosen."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

SEARCH = ["solve", "eld13", "-a", "de", "--population", 32]
STAGED = [*SEARCH, "--backend", "cuda", "--cuda-schedule", "staged"]
RESIDENT = [*SEARCH, "--backend", "cuda", "--cuda-schedule", "resident"]
LONG_ENOUGH_TO_MEASURE = ["--runs", 64, "--iterations", 100]


def totals(gridswarm, softgpu, options, *arguments):
    assert gridswarm.json(*arguments, launcher=softgpu.counting(*options))["backend"] == "cuda"
    return softgpu.totals()


def on_cpu(gridswarm, *arguments):
    return gridswarm.json(*SEARCH, *arguments, "--backend", "cpu")["runs"]


def test_a_staged_generation_is_one_graph_launch_and_nothing_else(gridswarm, softgpu):
    short = totals(gridswarm, softgpu, [], *STAGED, "--runs", 2, "--iterations", 10)
    long = totals(gridswarm, softgpu, [], *STAGED, "--runs", 2, "--iterations", 100)
    assert (short.pop("graph_launches"), long.pop("graph_launches")) == (10, 100)
    assert short == long


@pytest.mark.parametrize(("search", "launches"), [(STAGED, "graph_launches"), (RESIDENT, "kernel_launches")])
def test_a_batch_too_large_for_the_device_goes_in_waves(gridswarm, softgpu, search, launches):
    size = ["--runs", 300, "--iterations", 1]
    assert gridswarm.json(*search, *size, launcher=softgpu.counting("--memory", 1))["runs"] == on_cpu(gridswarm, *size)
    assert softgpu.totals()[launches] >= 3


def test_devices_split_the_runs(gridswarm, softgpu):
    search = [*STAGED, "--runs", 5, "--iterations", 1]
    assert totals(gridswarm, softgpu, ["--devices", 3], *search)["graph_launches"] == 3
    assert totals(gridswarm, softgpu, ["--devices", 3], *search, "--devices", "2,0")["graph_launches"] == 2
    assert "--devices" in gridswarm.run(*STAGED, "--devices", 1, launcher=softgpu(), status=2).stderr


def test_a_long_resident_run_is_cut_into_launches_without_changing_it(gridswarm, softgpu):
    size = ["--runs", 1, "--iterations", 110_000]  # The emulator's clock advances by a microsecond in each generation.
    assert gridswarm.json(*RESIDENT, *size, launcher=softgpu())["runs"] == on_cpu(gridswarm, *size)
    assert len(softgpu.launches_between_waits()) > 1


def test_slow_staged_generations_are_queued_a_few_at_a_time(gridswarm, softgpu):
    gridswarm.run(*STAGED, "--runs", 4000, "--iterations", 12, launcher=softgpu())
    queued = [launches.count("graph") for launches in softgpu.launches_between_waits()]
    assert sum(queued) == 12
    assert max(queued) <= 8


def test_the_winner_is_measured_once_and_remembered(gridswarm, softgpu, tmp_path):
    def search():
        launcher = softgpu(GRIDSWARM_CACHE=tmp_path / "cache")
        result = gridswarm.json(*SEARCH, *LONG_ENOUGH_TO_MEASURE, "--backend", "cuda", launcher=launcher)
        assert result["runs"] == on_cpu(gridswarm, *LONG_ENOUGH_TO_MEASURE)
        launches = [launch for stretch in softgpu.launches_between_waits() for launch in stretch]
        return result["cuda_schedule"], {"staged" if launch == "graph" else "resident" for launch in launches}

    winner, tried = search()
    assert tried == {"staged", "resident"}
    files = {path: path.stat().st_mtime_ns for path in (tmp_path / "cache").iterdir()}
    assert sorted(path.suffix for path in files) == [".kernel", ".kernel", ".schedule"]
    assert search() == (winner, {winner})
    assert files == {path: path.stat().st_mtime_ns for path in (tmp_path / "cache").iterdir()}


def test_a_damaged_or_unwritable_cache_only_costs_time(gridswarm, softgpu, tmp_path):
    def runs(cache):
        return gridswarm.json(*RESIDENT, "--iterations", 2, launcher=softgpu(GRIDSWARM_CACHE=cache))["runs"]

    assert runs(tmp_path / "cache") == on_cpu(gridswarm, "--iterations", 2)
    (kernel,) = (tmp_path / "cache").iterdir()
    whole = kernel.read_bytes()
    kernel.write_bytes(whole.replace(b"add.", b"sub."))
    assert runs(tmp_path / "cache") == runs(kernel / "in a file") == on_cpu(gridswarm, "--iterations", 2)
    assert kernel.read_bytes() == whole


def test_without_nvrtc_the_staged_schedule_still_works(gridswarm, softgpu):
    launcher = softgpu(GRIDSWARM_NVRTC="absent.so")
    done = gridswarm.run(*SEARCH, *LONG_ENOUGH_TO_MEASURE, "--backend", "cuda", "--json", launcher=launcher)
    assert json.loads(done.stdout)["cuda_schedule"] == "staged"
    assert "NVRTC cannot be loaded" in done.stderr
    assert "GRIDSWARM_NVRTC" in gridswarm.run(*RESIDENT, launcher=launcher, status=3).stderr


def test_a_small_job_stays_on_the_cpu_and_a_large_one_does_not(gridswarm, softgpu):
    done = gridswarm.run(*SEARCH, "--runs", 1, "--iterations", 10, "--json", launcher=softgpu.counting())
    assert json.loads(done.stdout)["backend"] == "cpu"
    assert "too small to repay starting a GPU; --backend cuda" in done.stderr
    assert not softgpu.totals().get("allocations")
    large = ["--iterations", 10**9, "--time-limit", 0.6]
    assert gridswarm.json(*SEARCH, *large, launcher=softgpu())["backend"] == "cuda"


def test_the_counters_meet_their_aims(gridswarm, softgpu):
    script = Path(__file__).parents[2] / "bench" / "gpu_counters.py"
    for arguments in (["--runs", "4", "--tables", "resident", "large", "auto"], ["--runs", "32", "--tables", "staged"]):
        done = subprocess.run(
            [sys.executable, script, "--program", gridswarm.path, *arguments], capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
