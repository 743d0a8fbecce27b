"""Studies and fronts on the emulated GPU: what is in flight at once, and who does the work."""

import json
import re

import pytest

STUDY = ["study", "--problems", "eld13,eld6", "--algorithms", "pso,de", "--population", 16, "--iterations", 5]


def runs_csv(gridswarm, *arguments, launcher=()):
    """Of a study in a new folder, with what the command said on standard error."""
    folder = gridswarm.folder / f"study-{len(list(gridswarm.folder.iterdir()))}"
    done = gridswarm.run(*arguments, "--out", folder, launcher=launcher)
    return (folder / "runs.csv").read_text(), done.stderr


def test_all_300_runs_of_the_readmes_study_are_on_the_device_at_once(gridswarm, softgpu):
    study = ["study", "--problems", "eld40", "--algorithms", "auto,lshade,de,pso,ipoa,gwo", "--runs", 50]
    study += ["--iterations", 2]
    found, _ = runs_csv(gridswarm, *study, "--cuda-schedule", "resident", launcher=softgpu())
    assert softgpu.launches_between_waits()[0] == [50] * 6
    assert found == runs_csv(gridswarm, *study, "--backend", "cpu")[0]


def test_staged_cells_share_the_device_too(gridswarm, softgpu):
    found, _ = runs_csv(gridswarm, *STUDY, "--backend", "cuda", launcher=softgpu("--order", "reverse"))
    assert softgpu.launches_between_waits()[0].count("graph") == 4
    assert found == runs_csv(gridswarm, *STUDY, "--backend", "cpu")[0]


def test_the_cpu_takes_the_cells_for_which_the_gpu_has_no_room(gridswarm, softgpu, tmp_path):
    sweep = {"name": "de", "sweep": {"F": [k / 200 for k in range(200)]}}
    plan = {"format": "gridswarm-plan/1", "runs": 4, "iterations": 1, "problems": ["eld3"], "algorithms": [sweep]}
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    found, said = runs_csv(gridswarm, "study", "plan.json", "--devices", 0, launcher=softgpu.counting())
    on_gpu = softgpu.totals()["graph_launches"]  # Each cell has four runs of one generation.
    assert 64 <= on_gpu < 200
    assert re.search(f"{4 * on_gpu} runs were made on cuda .* and {800 - 4 * on_gpu} on the CPU", said)
    assert found == runs_csv(gridswarm, "study", "plan.json", "--backend", "cpu")[0]


def test_a_study_on_two_small_devices_is_the_same(gridswarm, softgpu):
    study = [*STUDY, "--runs", 300]
    found, _ = runs_csv(gridswarm, *study, "--backend", "cuda", launcher=softgpu("--devices", 2, "--memory", 1))
    assert found == runs_csv(gridswarm, *study, "--backend", "cpu")[0]


@pytest.mark.parametrize("schedule", ["staged", "resident"])
def test_waves_may_finish_in_any_order(gridswarm, softgpu, schedule):
    study = ["study", "--problems", "eld13", "--algorithms", "de,pso", "--population", 32, "--iterations", 3]
    study += ["--runs", 1300]
    launcher = softgpu("--memory", 16, FAULT="slow")
    found, _ = runs_csv(gridswarm, *study, "--backend", "cuda", "--cuda-schedule", schedule, launcher=launcher)
    assert found == runs_csv(gridswarm, *study, "--backend", "cpu")[0]


@pytest.mark.parametrize("fault", ["busy", "full", "lost"])
def test_the_cpu_finishes_a_study_whose_device_fails(gridswarm, softgpu, fault):
    found, said = runs_csv(gridswarm, *STUDY, "--devices", 0, launcher=softgpu(FAULT=fault))
    assert said.count("running on the CPU, not on CUDA") == 1
    assert found == runs_csv(gridswarm, *STUDY, "--backend", "cpu")[0]


@pytest.mark.parametrize("schedule", ["staged", "resident"])
def test_a_time_limit_stops_an_endless_study(gridswarm, softgpu, schedule):
    study = ["study", "--problems", "eld13", "--algorithms", "de", "--population", 32, "--runs", 2000]
    study += ["--iterations", 10**8, "--time-limit", 1, "--backend", "cuda", "--cuda-schedule", schedule]
    assert (
        "stopped with 0 of 2000 runs" in gridswarm.run(*study, "--out", "out", launcher=softgpu(), status=None).stderr
    )


def test_a_study_with_a_short_time_limit_compiles_nothing(gridswarm, softgpu, tmp_path):
    study = ["study", "--problems", "eld13", "--algorithms", "de,pso", "--runs", 400, "--time-limit", 0.6]
    gridswarm.run(*study, "--backend", "cuda", "--out", "out", launcher=softgpu(GRIDSWARM_CACHE=tmp_path / "cache"))
    assert softgpu.launches_between_waits()
    assert not (tmp_path / "cache").exists()


@pytest.mark.parametrize(("uuid", "ranks_on_cuda"), [("card-$OMPI_COMM_WORLD_RANK", 3), ("one-card", 1)])
def test_ranks_share_devices_by_uuid(gridswarm, softgpu, mpirun, uuid, ranks_on_cuda):
    """Every rank sees one device, numbered 0. Each busy device is reported by a rank that tried to use it."""
    own_device = ["sh", "-c", f'DEVICE_UUID={uuid} exec "$0" "$@"']
    _, said = runs_csv(gridswarm, *STUDY, launcher=[*mpirun, *own_device, *softgpu(FAULT="busy")])
    assert len(re.findall("CUDA device 0 .* cannot be used", said)) == ranks_on_cuda


def test_ranks_with_gpus_make_the_same_study(gridswarm, softgpu, mpirun):
    study = [*STUDY, "--runs", 1100]
    found, _ = runs_csv(gridswarm, *study, "--backend", "cuda", launcher=[*mpirun, *softgpu("--devices", 2)])
    assert found == runs_csv(gridswarm, *study, "--backend", "cpu")[0]


def test_the_points_of_a_days_front_share_the_device(gridswarm, softgpu, tmp_path):
    (tmp_path / "demand.txt").write_text("250\n283\n270\n")
    front = ["front", "eed6", "--demand-file", "demand.txt", "-a", "de", "--points", 9, "--runs", 2, "--iterations", 60]
    gridswarm.run(*front, "--backend", "cuda", "--cuda-schedule", "resident", launcher=softgpu())
    assert max(map(len, softgpu.launches_between_waits())) >= 4
