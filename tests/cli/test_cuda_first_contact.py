"""What real machines do to a program that has only met an emulator."""

import json
import subprocess
from pathlib import Path

import pytest

SEARCH = ["solve", "eld13", "-a", "de", "--runs", 3, "--iterations", 4]
# Naming devices makes `auto` try them even for a small job.
TRYING = [*SEARCH, "--devices", 0]


def on_cpu(gridswarm):
    return gridswarm.json(*SEARCH, "--backend", "cpu")["runs"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("busy", "cannot be used"),
        ("full", "allocating memory"),
        ("no-code", "CUDAARCHS=90"),
        ("lost", "running the search"),
    ],
)
def test_auto_falls_back_from_a_device_that_fails_and_cuda_does_not(gridswarm, softgpu, fault, cause):
    done = gridswarm.run(*TRYING, "--json", launcher=softgpu(FAULT=fault))
    assert (json.loads(done.stdout)["backend"], json.loads(done.stdout)["runs"]) == ("cpu", on_cpu(gridswarm))
    assert "running on the CPU" in done.stderr
    assert cause in done.stderr
    assert cause in gridswarm.run(*SEARCH, "--backend", "cuda", launcher=softgpu(FAULT=fault), status=3).stderr


def test_a_busy_device_leaves_the_work_to_the_other(gridswarm, softgpu):
    launcher = softgpu("--devices", 2, FAULT="busy", FAULT_ON=0)
    done = gridswarm.run(*SEARCH, "--backend", "cuda", "--json", launcher=launcher)
    assert json.loads(done.stdout)["runs"] == on_cpu(gridswarm)
    assert "CUDA device 0" in done.stderr
    listed = gridswarm.json("list", "devices", launcher=launcher)
    assert [device["device"] for device in listed if device["backend"] == "cuda"] == [1]


def test_one_run_too_large_for_the_device(gridswarm, softgpu):
    search = ["solve", "eld40", "-a", "de", "--population", 10000, "--runs", 1, "--iterations", 1]
    small = softgpu("--memory", 1)
    assert "--population" in gridswarm.run(*search, "--backend", "cuda", launcher=small, status=3).stderr
    assert gridswarm.json(*search, "--devices", 0, launcher=small)["backend"] == "cpu"


@pytest.mark.parametrize("fault", ["volta", "short-pitch"])
def test_an_old_device_and_a_run_beyond_the_pitch_are_used(gridswarm, softgpu, fault):
    assert gridswarm.json(*SEARCH, "--backend", "cuda", launcher=softgpu(FAULT=fault))["runs"] == on_cpu(gridswarm)


def test_a_driver_older_than_nvrtc_is_given_machine_code(gridswarm, softgpu, tmp_path):
    """The emulator cannot run that code, which also shows that a refused kernel leaves the staged schedule."""
    search = ["solve", "eld3", "-a", "de", "--runs", 64, "--iterations", 100, "--backend", "cuda", "--json"]
    done = gridswarm.run(*search, launcher=softgpu(FAULT="old-driver", GRIDSWARM_CACHE=tmp_path / "cache"))
    kernels = [path.read_bytes() for path in (tmp_path / "cache").glob("*.kernel")]
    assert kernels
    assert all(b" sm_90\n" in kernel and b"\x7fELF" in kernel for kernel in kernels)
    assert json.loads(done.stdout)["cuda_schedule"] == "staged"
    assert "using the staged schedule" in done.stderr


@pytest.mark.parametrize(
    ("known", "codes"),
    [
        ("50 52 60 61 70 72 75 80 86 87 89 90", "compute_70,sm_70,sm_80,sm_90"),  # CUDA 12.4
        ("75 80 86 87 88 89 90 100 110 103 120 121", "compute_75,sm_75,sm_80,sm_90,sm_100,sm_110,sm_120"),  # CUDA 13.0
    ],
)
def test_every_generation_that_the_toolkit_knows_gets_machine_code(tmp_path, known, codes):
    listing = "\\n".join(f"sm_{number}" for number in known.split())
    module = Path(__file__).parents[2] / "cmake" / "CudaArchitectures.cmake"
    script = tmp_path / "flag.cmake"
    script.write_text(f'include("{module}")\ngridswarm_architecture_flag(flag "{listing}")\nmessage("${{flag}}")\n')
    flag = subprocess.run(["cmake", "-P", script], capture_output=True, text=True, check=True).stderr.strip()
    assert flag == f"--generate-code=arch={codes.split(',')[0]},code=[{codes}]"


def test_selftest_reaches_both_sorts_and_the_resident_kernel(gridswarm, softgpu):
    assert gridswarm.json("selftest", launcher=softgpu.counting())["passed"]
    kernels = " ".join(kernel["name"] for kernel in json.loads(softgpu.stats.read_text())["kernels"])
    for name in ("RankBySorting", "MergeSort", "find_slice_winners", "resident_search"):
        assert name in kernels
