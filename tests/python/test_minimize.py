import pickle
from types import SimpleNamespace

import numpy as np
import pytest

import gridswarm

BOX = [(-100, 100)] * 4


def largest_size(x):
    return np.abs(x).max(axis=-1)


@pytest.mark.parametrize("vectorized", [True, False])
def test_it_makes_the_runs_of_the_command_line(command, vectorized):
    expected = command("solve schwefel-2.21 --dimension 4 -a gwo --runs 3 --seed 7 --iterations 20")
    found = gridswarm.minimize(largest_size, BOX, algorithm="gwo", runs=3, seed=7, iterations=20, vectorized=vectorized)
    assert found.runs.solution.tolist() == [run["solution"] for run in expected["runs"]]
    assert (found.fun, found.x.tolist()) == (expected["best"]["objective"], expected["best"]["solution"])
    assert (found.nfev, found.nit, found.success, found.status) == (expected["evaluations"], 20, True, 0)


def test_it_looks_like_scipy():
    bounds = SimpleNamespace(lb=np.array([-5, -5]), ub=5)
    found = gridswarm.minimize(lambda x, centre: ((x - centre) ** 2).sum(axis=1), bounds, ([1, 2],), evaluations=5000)
    assert found.x == pytest.approx([1, 2]) and found["fun"] is found.fun
    assert pickle.loads(pickle.dumps(found)).x.tolist() == found.x.tolist()


def test_the_function_gets_all_runs_at_once_and_may_keep_or_change_them():
    kept = []

    def spoil(x):
        values = largest_size(x)
        kept.append((x, x[:, 1:].copy()))
        x[:, 0] = np.nan
        return values

    settings = {"algorithm": "de", "runs": 7, "population": 10, "iterations": 3}
    assert gridswarm.minimize(spoil, BOX, **settings).fun == gridswarm.minimize(largest_size, BOX, **settings).fun
    assert [x.shape for x, _ in kept] == [(70, 4)] * 4
    assert all(np.array_equal(x[:, 1:], copy) for x, copy in kept)


def test_nan_is_the_worst():
    found = gridswarm.minimize(lambda x: np.where(x[:, 0] < 1, np.nan, x[:, 0]), [(0, 3)], evaluations=3000)
    assert found.fun == pytest.approx(1, abs=1e-4)
    none = gridswarm.minimize(lambda x: x[:, 0] * np.nan, BOX, iterations=3)
    assert (none.success, none.status, none.fun) == (False, 2, np.inf)


@pytest.mark.parametrize("error", [ZeroDivisionError("--mine"), KeyboardInterrupt()])
def test_an_exception_reaches_the_caller(error):
    def fail(x):
        raise error

    with pytest.raises(type(error)) as caught:
        gridswarm.minimize(fail, BOX)
    assert caught.value is error and caught.traceback[-1].name == "fail"


def test_the_time_limit_gives_the_best_so_far():
    found = gridswarm.minimize(largest_size, BOX, algorithm="de", iterations=10**8, time_limit=0.05)
    assert (found.success, found.status, found.fun) == (False, 1, largest_size(found.x))


@pytest.mark.parametrize(
    ("f", "bounds", "options", "cause"),
    [
        (np.sum, BOX, {}, "vectorized=False"),
        (np.abs, BOX, {"vectorized": False}, "one number for a point"),
        (lambda x: None, BOX, {}, "real numbers"),
        (lambda x: x[:, 0] * 1j, BOX, {}, "real numbers"),
        (largest_size, (0, 1), {}, "pair for each variable"),
        (largest_size, [(0, None)], {}, "must be finite"),
        (largest_size, BOX, {"backend": "cuda"}, "runs on the CPU"),
    ],
)
def test_mistakes_are_explained(f, bounds, options, cause):
    with pytest.raises(gridswarm.InputError, match=cause):
        gridswarm.minimize(f, bounds, **options)


def test_options_of_a_case_are_refused():
    with pytest.raises(TypeError, match="demand"):
        gridswarm.minimize(largest_size, BOX, demand=5)
