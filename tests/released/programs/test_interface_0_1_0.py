"""A user's program, written against the Python package of release 0.1.0. It is frozen: later code must pass it.

Expected values follow from the equations in the comments, apart from those named RELEASED, which that release printed.
The wording of a message is free: it need only name the keyword or the value at fault.
"""

import copy
import dataclasses
import importlib.resources
import inspect
import json
import math
import os
import pickle
import re
import signal
import threading
import warnings
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import MappingProxyType, SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import gridswarm as gs

pytestmark = pytest.mark.filterwarnings("ignore::gridswarm.Notice")

# At 200 MW the incremental costs 2 + 0.02 a and 3 + 0.04 b are equal at (150, 50), which costs 875 and emits 462.5.
# The least emission is 160, at (40, 160).
UNITS = [
    {"name": "A", "p_min": 10, "p_max": 200, "c0": 100, "c1": 2, "c2": 0.01},
    {"name": "B", "p_min": 20, "p_max": 180, "c0": 50, "c1": 3, "c2": 0.02},
]
EMITTING = [{**unit, "emission": {"e0": 0, "e1": 0, "e2": e2}} for unit, e2 in zip(UNITS, (0.02, 0.005), strict=True)]
PAIR = {"name": "pair", "demand": 200, "units": EMITTING}
B = [[1e-4, 0], [0, 2e-4]]  # The loss at (150, 50) is 2.75.
DAY = [200, 140, 260]  # The optima are (150, 50), (110, 30) and (190, 70), which cost 875 + 599 + 1199.

BRIEF = {"algorithm": "de", "runs": 3, "population": 6, "iterations": 5}
ENDLESS = {"algorithm": "de", "runs": 2, "iterations": 10**8}
CPU = {"backend": "cpu"}
BOX = [(-100, 100)] * 3
RELEASED_DE_ON_ELD3 = [
    [493.6346696490033, 258.9331232494591, 97.43220710153766],
    [505.47424051790233, 250.16088755873452, 94.36487192336313],
    [394.9710845610939, 310.3069741063116, 144.72194133259458],
]
RELEASED_GWO_ON_LARGEST_SIZE = [-0.3415645963744606, -0.33274978539828515, -0.3392735216470633]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


def is_array(value, shape, dtype=np.float64):
    return isinstance(value, np.ndarray) and value.shape == shape and value.dtype == dtype


def has(mapping, **expected):
    return type(mapping) is dict and {key: mapping[key] for key in expected} == expected


def near(dispatch):
    """What `auto` finds may change between releases, but not by this much."""
    return approx(np.array(dispatch), abs=0.01)


def largest_size(x):
    return np.abs(x).max(axis=-1)


def pickled(value):
    return pickle.loads(pickle.dumps(value))


# The package


def test_names():
    names = """Assessment Case Error Evaluation Front InfeasibleError InputError MachineError Notice OptimizeResult
        Point Points Proof Report Result Run Runs Summary
        available check front load_case minimize prove report solve study"""
    for name in names.split():
        assert name in gs.__all__ and callable(getattr(gs, name))
    assert re.match(r"\d+\.\d+\.\d+", gs.__version__)
    assert importlib.resources.files(gs).joinpath("py.typed").is_file()


def test_exception_classes():
    assert issubclass(gs.Error, Exception) and issubclass(gs.Notice, UserWarning)
    assert issubclass(gs.InputError, gs.Error) and issubclass(gs.InputError, ValueError)
    assert issubclass(gs.MachineError, gs.Error) and issubclass(gs.MachineError, RuntimeError)
    assert issubclass(gs.InfeasibleError, gs.Error) and not issubclass(gs.InfeasibleError, gs.InputError)
    for kind in (gs.Error, gs.InputError, gs.InfeasibleError, gs.MachineError, gs.Notice):
        assert kind.__module__ == "gridswarm" and str(pickled(kind("why"))) == "why"


@pytest.mark.parametrize(
    ("function", "names"),
    [
        (gs.solve, "problem"),
        (gs.check, "problem solution"),
        (gs.prove, "case"),
        (gs.front, "case"),
        (gs.load_case, "case"),
        (gs.study, "problems algorithms"),
        (gs.minimize, "f bounds args"),
        (gs.available, "what"),
    ],
)
def test_leading_arguments_go_by_place_or_by_name(function, names):
    leading = list(inspect.signature(function).parameters.values())[: len(names.split())]
    assert [(p.name, p.kind) for p in leading] == [(n, inspect.Parameter.POSITIONAL_OR_KEYWORD) for n in names.split()]
    assert function.__doc__


CALLS = {
    "solve": lambda **options: gs.solve(PAIR, **options),
    "check": lambda **options: gs.check(PAIR, [150, 50], **options),
    "prove": lambda **options: gs.prove(PAIR, **options),
    "front": lambda **options: gs.front(PAIR, **options),
    "load_case": lambda **options: gs.load_case(PAIR, **options),
    "study": lambda **options: gs.study(PAIR, "de", out="study", **{"iterations": 1, **options}),
    "report": lambda **options: gs.report(runs_of("x", 0), out="report", **options),
    "minimize": lambda **options: gs.minimize(largest_size, BOX, **options),
}
CASE = "demand loss base_mva columns"
FUNCTION = "dimension shift cec_data"
ALGORITHM = (
    "seed first_run population iterations evaluations parameters coordinates time_limit backend threads cpu_target"
)
SEARCH = f"{ALGORITHM} {CASE} runs constraints penalty devices progress"
KEYWORDS = {
    "solve": f"{SEARCH} {FUNCTION} objective weight price_factor out plot curve_points bound",
    "check": f"{CASE} {FUNCTION} tolerance claimed",
    "prove": f"{CASE} gap time_limit",
    "front": f"{SEARCH} against points out plot",
    "load_case": CASE,
    "study": f"{SEARCH} {FUNCTION} objective weight price_factor shard plan",
    "report": "control alpha tolerance",
    "minimize": f"{ALGORITHM} curve_points",
}
KINDS = {
    "solve": gs.Result,
    "check": gs.Assessment,
    "prove": gs.Proof,
    "front": gs.Front,
    "load_case": gs.Case,
    "study": gs.Report,
    "report": gs.Report,
    "minimize": gs.OptimizeResult,
}


@pytest.mark.parametrize("name", CALLS)
def test_none_is_the_default_of_every_keyword(name):
    assert isinstance(CALLS[name](**dict.fromkeys(KEYWORDS[name].split())), KINDS[name])


@pytest.mark.parametrize("value", [3, None])
@pytest.mark.parametrize("name", CALLS)
def test_an_unknown_keyword_is_a_type_error(name, value):
    with pytest.raises(TypeError, match="rusn"):
        CALLS[name](rusn=value)


@pytest.mark.parametrize(
    ("name", "keyword"),
    [("solve", "set"), ("solve", "no_bound"), ("prove", "no_search"), ("minimize", "demand"), ("check", "runs")],
)
def test_a_keyword_of_something_else_is_a_type_error(name, keyword):
    with pytest.raises(TypeError, match=keyword):
        CALLS[name](**{keyword: 1})


@pytest.mark.parametrize("name", CALLS)
def test_nothing_is_printed_and_no_stray_file_is_left(name, capfd):
    CALLS[name]()
    assert capfd.readouterr() == ("", "")
    assert os.listdir() == ([name] if name in ("study", "report") else [])


def test_available():
    listed = {what: gs.available(what) for what in ("cases", "algorithms", "functions", "devices")}
    assert all(type(rows) is list and rows for rows in listed.values())
    by_name = {what: {row["name"]: row for row in rows} for what, rows in listed.items()}
    assert has(by_name["cases"]["eld40"], units=40, demand=10500)
    assert has(by_name["functions"]["rastrigin"], id="classic:9", dimension=30, lower=-5.12, upper=5.12)
    assert has(by_name["algorithms"]["de"], population=50, iterations=1000, evaluations_per_generation="N")
    assert has(by_name["algorithms"]["de"]["parameters"][0], name="F", default=0.5, min=0, max=2)
    assert "portable" in json.dumps(listed["devices"])
    with pytest.raises(gs.InputError, match="nothing"):
        gs.available("nothing")


# Cases


def test_a_case():
    case = gs.load_case({**PAIR, "wind": {"penetration": 0.1, "farms": [{"name": "Hill", "cost": 1}]}})
    assert (case.name, case.outputs, case.shape) == ("pair", ["A", "B", "Hill"], (3,))
    assert is_array(case.demand, (1,)) and is_array(case.p_min, (2,)) and is_array(case.p_max, (2,))
    assert (case.demand.tolist(), case.p_min.tolist(), case.p_max.tolist()) == ([200], [10, 20], [200, 180])
    assert "pair" in repr(case)
    data = case.to_dict()
    assert has(data, format="gridswarm-case/1", name="pair", demand=200, units=EMITTING)
    data["units"][0]["p_max"] = 120
    assert case.to_dict()["units"][0]["p_max"] == 200 and gs.load_case(data).p_max[0] == 120
    for twin in (pickled(case), copy.deepcopy(case), gs.load_case(case), gs.Case(json.dumps(case.to_dict()))):
        assert twin.to_dict() == case.to_dict()
    with pytest.raises(AttributeError):
        case.demand = 100


def test_default_names():
    nameless = [{key: value for key, value in unit.items() if key != "name"} for unit in UNITS]
    case = gs.load_case({"demand": 200, "units": nameless})
    assert (case.name, case.outputs) == ("case", ["G1", "G2"])
    assert gs.load_case(pd.DataFrame(nameless), demand=200).name == "frame"
    text = json.dumps({"format": "gridswarm-case/1", "demand": 200, "units": nameless})
    assert gs.load_case(written("mine.json", text)).name == "mine"


def test_every_form_of_a_problem():
    text = json.dumps({"format": "gridswarm-case/1", **PAIR})
    table = pd.DataFrame(UNITS)
    numpy_units = tuple({**unit, "p_min": np.int32(unit["p_min"]), "c1": np.float32(unit["c1"])} for unit in UNITS)
    forms = [
        (PAIR, {}),
        (MappingProxyType(PAIR), {}),
        ({"demand": np.int64(200), "units": numpy_units, "loss": None}, {}),
        ({**PAIR, "demand": np.array([200.0])}, {}),
        ({**PAIR, "demand": 100}, {"demand": 200}),
        (gs.load_case(PAIR), {}),
        (gs.load_case(PAIR, demand=100), {"demand": np.float32(200)}),
        (written("pair.json", text), {}),
        ("pair.json", {}),
        (written("units.csv", table.to_csv(index=False)), {"demand": 200}),
        (table, {"demand": 200}),
        (table.set_index("name"), {"demand": pd.Series([200])}),
        (table.set_index("name").rename_axis(None), {"demand": [200]}),
        (pd.DataFrame(table.to_numpy()), {"demand": 200, "columns": list(table)}),
        (pd.DataFrame(table.to_numpy()), {"demand": 200, "columns": ",".join(table)}),
    ]
    expected = gs.solve(PAIR, **BRIEF).runs.solution.tolist()
    for problem, options in forms:
        assert gs.load_case(problem, **options).outputs == ["A", "B"]
        assert gs.check(problem, [150, 50], **options).cost == approx(875)
        assert gs.solve(problem, **BRIEF, **options).runs.solution.tolist() == expected
        assert gs.prove(problem, **options).cost == approx(875, abs=1e-3)


def test_a_frame_keeps_its_digits_and_names():
    columns = ["p_min", "p_max", "c0", "c1", "c2"]
    values = np.random.default_rng(1).random((4, 5)) * [10, 1, 1e17, 1, 1e-9] + [0, 100, 0, 0, 0]
    names = ["North, 1", 'the "old" one', "Süd", "4"]
    case = gs.load_case(pd.DataFrame(values, names, columns), demand=200)
    assert case.outputs == names
    assert [[unit[key] for key in columns] for unit in case.to_dict()["units"]] == values.tolist()


def test_a_frame_is_read_as_a_unit_table():
    frame = pd.DataFrame(UNITS).rename(columns={"p_min": "Pmin (MW)", "p_max": "Pmax (MW)"})
    frame = frame.assign(ramp_up=[50, np.nan], zones=[[[60, 70], [90, 95]], None])
    first, second = gs.load_case(frame, demand=200).to_dict()["units"]
    assert has(first, p_min=10, p_max=200, ramp_up=50, zones=[[60, 70], [90, 95]]) and second == UNITS[1]


def test_every_form_of_a_demand():
    file = written("demand.csv", "demand\n200\n140\n260\n")
    for demand in (DAY, tuple(DAY), np.array(DAY), pd.Series(DAY), file, str(file)):
        case = gs.load_case(PAIR, demand=demand)
        assert (case.demand.tolist(), case.shape, case.to_dict()["demand"]) == (DAY, (3, 2), DAY)
    assert gs.load_case(PAIR, demand="140").demand.tolist() == [140]
    assert gs.solve(PAIR, demand_file=file, **BRIEF).settings["demand"] == DAY


def test_every_form_of_a_loss():
    per_unit = np.array(B) * 100
    forms = [
        ({"loss": B}, 2.75),
        ({"loss": np.array(B)}, 2.75),
        ({"loss": pd.DataFrame(B)}, 2.75),
        ({"loss": written("b.txt", "0.0001 0\n0 0.0002\n")}, 2.75),
        ({"loss": "b.txt"}, 2.75),
        ({"loss": per_unit, "base_mva": 100}, 2.75),
        ({"loss": {"B": B, "B0": np.array([0.01, 0.02]), "B00": 0.5}}, 2.75 + 2.5 + 0.5),
        ({"loss": {"B": per_unit, "B0": [0.01, 0.02], "B00": 0.005, "base_mva": 100}}, 2.75 + 2.5 + 0.5),
    ]
    for options, loss in forms:
        assert gs.check(PAIR, [150, 50], **options).loss == approx(loss)
        assert gs.load_case(PAIR, **options).evaluate([150, 50]).imbalance == approx(-loss)


def test_another_demand_drops_the_reference():
    assert gs.load_case("eld3").to_dict()["reference"]["cost"] == approx(8234.07, abs=0.01)
    for problem in ("eld3", gs.load_case("eld3"), gs.load_case("eld3").to_dict()):
        assert "reference" not in gs.load_case(problem, demand=800).to_dict()


@pytest.mark.parametrize(
    ("problem", "options", "cause"),
    [
        ("eld41", {}, "eld41"),
        ("caf\udce9.csv", {}, "caf"),
        (Path("absent.json"), {}, "absent.json"),
        ("sphere", {}, "sphere"),
        ({"demand": 5, "units": [{**UNITS[0], "p_max": np.inf}]}, {}, "p_max"),
        ({"demand": 5, "units": [{**UNITS[0], "p_max": object()}]}, {}, "p_max"),
        ({"demand": 5, "units": [{**UNITS[0], "p_max": 1}]}, {}, "p_max"),
        ({"demand": 5, "units": [{"pmin": 0}]}, {}, "pmin"),
        ({**PAIR, "format": "other/1"}, {}, "format"),
        (pd.DataFrame(UNITS), {}, "demand"),
        (PAIR, {"demand": []}, "demand"),
        (PAIR, {"demand": [[1, 2]]}, "demand"),
        (PAIR, {"demand": [1, np.nan]}, "demand"),
        (PAIR, {"loss": np.eye(3)}, "loss"),
    ],
)
def test_a_bad_case_is_an_input_error(problem, options, cause):
    with pytest.raises(gs.InputError, match=cause) as caught:
        gs.load_case(problem, **options)
    assert not re.search(r"--[a-z]", str(caught.value))


@pytest.mark.parametrize("problem", [3, None, [PAIR]])
def test_a_problem_of_another_type_is_a_type_error(problem):
    with pytest.raises(TypeError):
        gs.solve(problem)


def test_evaluate():
    case = gs.load_case(PAIR)
    found = case.evaluate(dispatches=np.array([[150, 100], [50, 50]]).T)
    assert isinstance(found, gs.Evaluation) and is_array(found.cost, (2,)) and is_array(found.feasible, (2,), bool)
    assert found.cost == approx([875, 650]) and found.emission == approx([462.5, 212.5])
    assert (found.loss.tolist(), found.imbalance.tolist(), found.feasible.tolist()) == ([0, 0], [0, -50], [True, False])
    assert pickled(found).cost.tolist() == found.cost.tolist()
    assert np.shape(case.evaluate([150, 50]).cost) == () and case.evaluate([150, 50]).feasible
    assert case.evaluate(np.empty((0, 2))).cost.shape == (0,)
    assert case.evaluate(np.full((4, 5, 2), 100)).feasible.shape == (4, 5)
    assert gs.load_case(PAIR, demand=DAY).evaluate([[[150, 50], [110, 30], [190, 70]]]).cost == approx([2673])
    for bad in ([1, 2, 3], [1, np.nan], "x"):
        with pytest.raises(gs.InputError):
            case.evaluate(bad)


# solve


def test_the_fields_of_a_result():
    result = gs.solve(PAIR, **CPU)
    assert (result.problem, result.algorithm, result.version) == ("pair", "auto", gs.__version__)
    assert (result.ending, result.backend, type(result.processor)) == ("finished", "cpu", str)
    assert len(result.runs) == 32 and result.evaluations == result.runs.evaluations.sum() and result.seconds > 0
    assert 874.99 < result.lower_bound <= 875 and result.gap == approx(result.best.cost - result.lower_bound, abs=1e-9)
    assert result.penalised_summary is None and result.known_minimum is None
    assert is_array(result.curve_evaluations, (0,), np.int64)
    best = result.best
    assert isinstance(best, gs.Run) and best is result.runs[best.run] and best.objective == result.summary.best
    assert (best.objective, best.cost, best.loss, best.emission) == near([875, 875, 0, 462.5])
    assert best.feasible is True and best.error is None
    assert [type(value) for value in (best.run, best.evaluations, best.cost)] == [int, int, float]
    assert is_array(best.solution, (2,)) and best.solution == near([150, 50]) and is_array(best.curve, (0,))
    assert "pair" in repr(result)


def test_settings_are_filled_in_and_repeat_the_search():
    result = gs.solve("eld3", **BRIEF)
    assert result.runs.solution.tolist() == RELEASED_DE_ON_ELD3
    assert has(result.settings, runs=3, first_run=0, seed=1, population=6, iterations=5, demand=850)
    assert has(result.settings, parameters={"F": 0.5, "CR": 0.9}, constraints="proportional", coordinates="native")
    again = gs.solve(result.problem, **{"algorithm": result.algorithm, **json.loads(json.dumps(result.settings))})
    assert again.runs.solution.tolist() == RELEASED_DE_ON_ELD3


def test_runs_are_rows_and_columns():
    runs = gs.solve("eld3", **BRIEF, curve_points=4).runs
    assert isinstance(runs, gs.Runs) and isinstance(runs, Sequence) and len(runs) == 3 and "Runs" in repr(runs)
    assert is_array(runs.run, (3,), np.int64) and runs.evaluations.tolist() == [36] * 3
    assert is_array(runs.feasible, (3,), bool) and is_array(runs.solution, (3, 3)) and is_array(runs.curve, (3, 4))
    assert runs.error is None
    for name in ("objective", "cost", "loss", "emission"):
        assert is_array(getattr(runs, name), (3,)) and name in dir(runs)
        assert getattr(runs, name).tolist() == [getattr(run, name) for run in runs]
    assert runs[-1].run == runs[np.int64(2)].run == 2 and [run.run for run in reversed(runs)] == [2, 1, 0]
    assert isinstance(runs[1:], gs.Runs) and runs[1:].run.tolist() == [1, 2] and runs.index(runs[1]) == 1
    assert gs.Runs([runs[2], runs[0]]).run.tolist() == [2, 0]
    frame = runs.to_frame()
    assert list(frame)[:7] == ["run", "objective", "feasible", "evaluations", "cost", "loss", "emission"]
    assert frame.cost.tolist() == runs.cost.tolist() and not {"solution", "curve", "error"} & set(frame)
    assert not hasattr(runs, "nothing")
    with pytest.raises(IndexError):
        runs[3]


def test_the_summary():
    result = gs.solve("eld13", **BRIEF)
    costs, summary = result.runs.cost, result.summary
    expected = {"best": min(costs), "mean": costs.mean(), "median": np.median(costs), "worst": max(costs)}
    assert vars(summary) == dataclasses.asdict(summary) == approx({**expected, "std": costs.std(ddof=1)})
    assert summary == gs.Summary(summary.best, summary.mean, summary.median, summary.worst, summary.std)


def test_results_are_frozen_dataclasses_that_pickle():
    result, front = gs.solve(PAIR, **BRIEF), gs.front(PAIR, points=3)
    values = [
        (result, "evaluations"),
        (result.best, "cost"),
        (result.summary, "mean"),
        (front, "compromise"),
        (front.points[0], "cost"),
        (gs.prove(PAIR), "lower_bound"),
        (gs.check(PAIR, [150, 50]), "cost"),
        (gs.load_case(PAIR).evaluate([150, 50]), "cost"),
        (CALLS["report"](), "statistics"),
    ]
    for value, name in values:
        assert getattr(pickled(value), name) == getattr(value, name) == dataclasses.asdict(value)[name]
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(value, name, 0)
    assert pickled(result).runs.solution.tolist() == result.runs.solution.tolist()
    assert pickled(front).points.solution.tolist() == front.points.solution.tolist()


def test_run_k_is_the_same_in_any_batch_and_place():
    options = {**BRIEF, "runs": np.int64(2), "first_run": np.int32(1), "seed": np.uint64(1)}
    for place in ({}, {"backend": "auto"}, {"backend": "cpu", "threads": 2}, {"cpu_target": "portable", "threads": 1}):
        result = gs.solve("eld3", **options, **place)
        assert (result.runs.run.tolist(), result.runs.solution.tolist()) == ([1, 2], RELEASED_DE_ON_ELD3[1:])
    assert "portable" in result.processor


@pytest.mark.parametrize(
    "options",
    [
        {"seed": 2**64 - 1},
        {"parameters": {"F": np.float64(0.1), "CR": 1}},
        {"constraints": "slack"},
        {"constraints": "corner"},
        {"constraints": "penalty", "penalty": 7.5},
        {"demand": 800.1},
    ],
)
def test_a_setting_changes_the_search(options):
    result = gs.solve("eld3", **BRIEF, **options)
    assert has(result.settings, **options) and result.runs.solution.tolist() != RELEASED_DE_ON_ELD3


def test_a_budget_and_coordinates():
    result = gs.solve("eld3", algorithm="de", runs=1, population=6, evaluations=41, coordinates="unit")
    assert has(result.settings, iterations=5, coordinates="unit") and result.evaluations == 36
    assert gs.solve("eld3", algorithm="de", runs=1.0, evaluations=1e3).evaluations == 1000


def test_objectives():
    cleanest = gs.solve(PAIR, runs=2, objective="emission")
    assert cleanest.best.objective == approx(160) and cleanest.best.solution == near([40, 160])
    # 0.5 (2 + 0.02 a) + 0.04 a = 0.5 (3 + 0.04 b) + 0.01 b
    mixed = gs.solve(PAIR, runs=2, weight=0.5, price_factor=2)
    assert mixed.best.solution == near([81.25, 118.75])
    assert mixed.best.objective == approx(0.5 * mixed.best.cost + mixed.best.emission)
    assert has(mixed.settings, objective="emission", weight=0.5, price_factor=2)
    a, b = gs.solve(PAIR, runs=2, loss=B, objective="loss").best.solution
    assert a == near(2 * b)
    assert gs.solve(PAIR, runs=2, objective="cost").best.objective == approx(875)


def test_several_periods():
    result = gs.solve(PAIR, demand=DAY, runs=2, iterations=20)
    assert is_array(result.best.solution, (3, 2)) and is_array(result.runs.solution, (2, 3, 2))
    assert result.best.cost == approx(2673, abs=0.01) and result.settings["demand"] == DAY
    assert gs.check(PAIR, result.best.solution, demand=DAY).feasible
    assert gs.check(PAIR, result.best.solution.ravel(), demand=DAY).feasible
    assert is_array(gs.prove(PAIR, demand=DAY).solution, (3, 2))
    front = gs.front(PAIR, demand=DAY, points=3, runs=1, iterations=5)
    assert front.method in ("weighted-sums", "caps") and is_array(front.points.solution, (len(front.points), 3, 2))


def test_a_function():
    result = gs.solve("sphere", dimension=3, shift=True, runs=2, evaluations=20000)
    assert result.best.solution == near(60 * np.sin([1, 2, 3])) and has(result.settings, dimension=3, shift=True)
    assert (result.known_minimum, result.lower_bound, result.gap) == (0, None, None)
    assert (result.best.cost, result.best.loss, result.best.emission, result.runs.cost) == (None,) * 4
    assert list(result.runs.to_frame())[:5] == ["run", "objective", "feasible", "evaluations", "error"]
    branin = gs.solve("branin", shift=False, **BRIEF)
    assert branin.problem == "branin" and branin.known_minimum == approx(5 / (4 * math.pi))
    assert branin.runs.error == approx(branin.runs.objective - branin.known_minimum)
    for call in (gs.solve, lambda *a, **k: gs.check(*a, [0] * 10, **k), lambda *a, **k: gs.study(*a, out="s", **k)):
        with pytest.raises(gs.InputError, match="absent"):
            call("cec2022:1", dimension=10, cec_data=Path("absent"))


def test_curves():
    result = gs.solve("eld13", **BRIEF, curve_points=100)
    assert is_array(result.curve_evaluations, (6,), np.int64)
    assert result.curve_evaluations.tolist() == [6, 12, 18, 24, 30, 36]
    assert (np.diff(result.runs.curve) <= 1e-9).all() and result.runs.curve[:, -1] == approx(result.runs.objective)


def test_files_and_no_bound():
    result = gs.solve(PAIR, **BRIEF, bound=False, out=Path("best.csv"), plot="best.svg")
    assert (result.lower_bound, result.gap) == (None, None) and "<svg" in Path("best.svg").read_text()
    assert gs.check(PAIR, "best.csv").cost == result.best.cost
    result = gs.solve(PAIR, **BRIEF, bound=True, out="result.json")
    stored = json.loads(Path("result.json").read_text())
    assert has(stored, format="gridswarm-result/1", settings=result.settings, lower_bound=result.lower_bound)
    assert gs.check(PAIR, Path("result.json")).cost == result.best.cost


def test_no_feasible_run():
    with pytest.warns(gs.Notice):
        result = gs.solve("eld13", **BRIEF, penalty=1)
    assert (result.best, result.summary, result.gap) == (None, None, None) and not result.runs.feasible.any()
    assert result.penalised_summary.best == result.runs.objective.min()


def test_an_overflow_is_infinite():
    with pytest.warns(gs.Notice):
        result = gs.solve("schwefel-2.22", dimension=1000, algorithm="de", runs=1, iterations=0, curve_points=1)
    assert result.runs[0].objective == result.runs[0].error == result.runs[0].curve[0] == math.inf
    assert result.summary.best == gs.check("schwefel-2.22", [10] * 1000, dimension=1000).objective == math.inf


def test_a_time_limit():
    with pytest.warns(gs.Notice):
        result = gs.solve("eld13", **ENDLESS, **CPU, time_limit=0.02, curve_points=3)
    assert result.ending == "time-limit" and result.best.feasible
    assert is_array(result.best.curve, (3,)) and math.isnan(result.best.curve[-1])
    assert gs.front(PAIR, **ENDLESS, time_limit=0.02).ending == "time-limit"
    with pytest.warns(gs.Notice):
        gs.study("eld13", "de", runs=2, iterations=10**8, time_limit=0.02, out="stopped")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"algorithm": "ssa"}, "ssa"),
        ({"algorithm": "nothing"}, "nothing"),
        ({"first_run": -1}, "first_run"),
        ({"runs": 0}, "runs"),
        ({"runs": 2.5}, "runs"),
        ({"runs": True}, "runs"),
        ({"runs": 10**30}, "runs"),
        ({"runs": "many"}, "runs"),
        ({"seed": 2**64}, "seed"),
        ({"population": 3}, "population"),
        ({"iterations": 1, "evaluations": 100}, "evaluations"),
        ({"algorithm": "de", "parameters": {"G": 1}}, r"\bG\b"),
        ({"algorithm": "de", "parameters": {"F": 3}}, r"\bF\b"),
        ({"constraints": "soft"}, "constraints"),
        ({"constraints": "slack", "penalty": 1}, "penalty"),
        ({"coordinates": "polar"}, "coordinates"),
        ({"objective": "loss"}, "loss"),
        ({"weight": 2}, "weight"),
        ({"price_factor": 2}, "price_factor"),
        ({"backend": "tpu"}, "backend"),
        ({"backend": "cpu", "devices": [0]}, "devices"),
        ({"cpu_target": "sse"}, "cpu_target"),
        ({"threads": -1}, "threads"),
        ({"time_limit": 0}, "time_limit"),
        ({"curve_points": -1}, "curve_points"),
        ({"demand": math.nan}, "demand"),
        ({"dimension": 3}, "dimension"),
        ({"out": "best.txt"}, "out"),
        ({"plot": "best.png"}, "plot"),
    ],
)
def test_a_bad_setting_is_named_by_its_keyword(options, cause):
    with pytest.raises(gs.InputError, match=cause) as caught:
        gs.solve(PAIR, **options)
    assert not re.search(r"--[a-z]", str(caught.value))
    assert str(pickled(caught.value)) == str(caught.value)


def test_other_errors():
    with pytest.raises(gs.InfeasibleError):
        gs.solve(PAIR, demand=1000)
    with pytest.raises(gs.MachineError):
        gs.solve(PAIR, population=10**7, runs=10**7, curve_points=10**6, iterations=10**6, **CPU)


def test_cuda_never_falls_back():
    try:
        result = gs.solve("eld3", **BRIEF, backend="cuda", devices=[0])
    except gs.MachineError as error:
        assert not re.search(r"--[a-z]", str(error))
    else:
        assert result.backend == "cuda" and result.runs.solution.tolist() == RELEASED_DE_ON_ELD3


# Warnings, progress and threads


@pytest.mark.parametrize(
    "call",
    [
        gs.load_case,
        gs.solve,
        gs.prove,
        lambda problem, **options: gs.check(problem, [150, 50], **options),
        lambda problem, **options: gs.front(problem, loss=B, points=2, **options),
        lambda problem, **options: gs.study(problem, "de", iterations=1, out="study", **options),
    ],
)
def test_a_readers_decision_is_a_notice_at_the_callers_line(call):
    frame = pd.DataFrame(UNITS).rename(columns={"c2": "a", "c1": "b", "c0": "c"})
    with pytest.warns(gs.Notice) as seen:
        call(frame, demand=200)
    assert {warning.filename for warning in seen} == {__file__}


def test_a_notice_can_be_an_error_and_a_plain_call_gives_none():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert gs.solve(PAIR, **BRIEF, **CPU).best and gs.check(PAIR, [150, 50]).feasible and gs.prove(PAIR).cost
        assert gs.minimize(largest_size, BOX, **BRIEF).success
        with pytest.raises(gs.Notice):
            gs.solve("eld13", **BRIEF, **CPU, penalty=1)


WATCHED = [
    lambda **options: gs.solve("eld40", **ENDLESS, **options),
    lambda **options: gs.front(PAIR, **ENDLESS, **options),
    lambda **options: gs.study("eld40", "de", runs=2, iterations=10**8, out="endless", **options),
]


@pytest.mark.parametrize("call", WATCHED)
def test_progress_is_told_on_the_callers_thread_and_may_raise(call):
    told = []

    def watch(share):
        told.append((share, threading.get_ident()))
        if len(told) == 2:
            raise LookupError("enough")

    with pytest.raises(LookupError, match="enough"):
        call(progress=watch, time_limit=60)
    assert [type(share) for share, _ in told] == [float, float] and 0 <= told[0][0] <= told[1][0] < 1
    assert {thread for _, thread in told} == {threading.get_ident()}


@pytest.mark.parametrize(
    "call",
    [
        *WATCHED,
        lambda **options: gs.prove("ded10", gap=0, **options),
        lambda **options: gs.minimize(largest_size, BOX, **ENDLESS, **options),
    ],
)
def test_ctrl_c_ends_a_call(call):
    """The timer is Python, so it fires only if the call has released the interpreter's lock."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            call(time_limit=1e6)
    finally:
        timer.cancel()
        timer.join()
        signal.signal(signal.SIGINT, previous)


def test_calls_from_several_threads():
    case = gs.load_case("eld13")

    def solutions(demand):
        return gs.solve(case, demand=demand, **BRIEF).runs.solution.tolist()

    demands = range(1000, 2600, 200)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solutions, demands)) == [solutions(demand) for demand in demands]


# check, prove and front


def test_check():
    file = written("dispatch.txt", "150 50\n")
    for solution in ([150, 50], (150, 50), np.array([150, 0, 50])[::2], pd.Series([150, 50]), [[150, 50]], file):
        found = gs.check(PAIR, solution)
        assert (found.objective, found.cost, found.emission) == approx((875, 875, 462.5))
        assert (found.loss, found.imbalance, found.violations, found.claim) == (0, 0, [], None)
        assert found.feasible is True and found == gs.check(PAIR, str(file))
    bad = gs.check(PAIR, [205, 50])
    assert (bad.feasible, bad.imbalance, [type(text) for text in bad.violations]) == (False, 55, [str, str])
    assert not gs.check(PAIR, [150, 50.01]).feasible and gs.check(PAIR, [150, 50.01], tolerance=0.02).feasible
    for solution in ([1, 2, 3], [150, np.nan], ["a", "b"], [], "absent.txt"):
        with pytest.raises(gs.InputError):
            gs.check(PAIR, solution)
    with pytest.raises(gs.InputError, match="tolerance"):
        gs.check(PAIR, [150, 50], tolerance=-1)


def test_check_on_a_function():
    found = gs.check("sphere", [3, 4], dimension=2)
    assert (found.objective, found.feasible, found.violations) == (25, True, [])
    assert (found.cost, found.loss, found.emission, found.imbalance, found.claim) == (None,) * 5
    assert gs.check("sphere", 60 * np.sin([1, 2]), dimension=2, shift=True).objective == approx(0, abs=1e-20)
    assert len(gs.check("sphere", [101, 0], dimension=2).violations) == 1


def test_a_claim():
    dispatch = [300.2669, 400, 149.7331]  # It costs 8234.0717.
    low = gs.check("eld3", dispatch, claimed=8230.07).claim
    assert has(low, cost=8230.07, stands=False, matches=False, feasible_as_printed=True, below_bound=True)
    assert (low["difference"], low["lower_bound"]) == approx((-4.0017, 8234.0717), abs=0.002)
    assert 0.01 <= low["allowance"] < 0.02
    assert has(low["nearest"], cost=approx(8234.0717, abs=1e-4), distance=approx(0), solution=approx(dispatch))
    assert has(gs.check("sphere", [3, 4], dimension=2, claimed="25.0").claim, stands=True, nearest=None)
    for claimed, stands in ((8234.07, True), (8234, True), (8230.07, False), ("8234.1", True), ("8234.1000", False)):
        assert gs.check("eld3", dispatch, claimed=claimed).claim["stands"] is stands
    with pytest.raises(gs.InputError, match="claimed"):
        gs.check("eld3", dispatch, claimed="cheap")


@pytest.mark.parametrize("search", [True, False])
def test_prove(search):
    proof = gs.prove(PAIR, gap=0.01, time_limit=60, search=search)
    assert (proof.problem, proof.status, type(proof.nodes), type(proof.seconds)) == ("pair", "optimal", int, float)
    assert 874.99 <= proof.lower_bound <= 875 and proof.cost == approx(875, abs=0.01) and proof.reason is None
    assert proof.gap == approx(proof.cost - proof.lower_bound, abs=1e-9)
    assert is_array(proof.solution, (2,)) and proof.solution == approx([150, 50], abs=1)


def test_a_proof_that_is_open_or_infeasible():
    stopped = gs.prove("ded10", time_limit=0.02, search=False)
    assert stopped.status == "bounded" and stopped.lower_bound < 1016140 and type(stopped.reason) is str
    none = gs.prove(PAIR, demand=1000)
    assert (none.status, none.lower_bound, type(none.reason)) == ("infeasible", math.inf, str)
    assert (none.cost, none.gap, none.solution) == (None, None, None)
    with pytest.raises(gs.InputError, match="gap"):
        gs.prove(PAIR, gap=-1)


def test_front():
    front = gs.front(PAIR, points=5, runs=2, seed=3, out="front.json", plot=Path("front.svg"), **CPU)
    assert (front.problem, front.algorithm, front.method, front.ending) == ("pair", "auto", "caps", "finished")
    assert (front.backend, type(front.processor), front.version) == ("cpu", str, gs.__version__)
    assert front.evaluations > 0 and front.seconds > 0
    assert has(front.settings, against="emission", points=5, runs=2, seed=3, demand=200)
    points = front.points
    assert isinstance(points, gs.Points) and isinstance(points[0], gs.Point) and isinstance(points[:2], gs.Points)
    assert is_array(points.solution, (5, 2)) and points.solution[[0, -1]] == near([[150, 50], [40, 160]])
    assert (points[0].cost, points[0].loss, points[-1].emission) == approx((875, 0, 160))
    assert (np.diff(points.cost) > 0).all() and (np.diff(points.emission) < 0).all()
    assert points.membership.sum() == approx(1) and points[front.compromise].membership == points.membership.max()
    assert list(points.to_frame())[:4] == ["cost", "loss", "emission", "membership"]
    assert has(json.loads(Path("front.json").read_text()), format="gridswarm-front/1", compromise=front.compromise)
    assert "<svg" in Path("front.svg").read_text()


def test_a_front_against_loss():
    options = {"first_run": 1, "parameters": {"F": 0.6, "CR": 0.9}, "constraints": "slack", "coordinates": "unit"}
    front = gs.front(PAIR, loss=B, against="loss", points=3, out="front.csv", threads=1, **BRIEF, **options)
    assert has(front.settings, against="loss", population=6, iterations=5, **options) and front.algorithm == "de"
    assert pd.read_csv("front.csv").loss.tolist() == approx(front.points.loss.tolist())
    assert has(gs.front(pd.DataFrame(UNITS), demand=200, loss=B).settings, against="loss", points=21, runs=4)
    for bad in ({"against": "cost"}, {"against": "loss"}, {"points": 1}):
        with pytest.raises(gs.InputError, match="against|loss|points"):
            gs.front(PAIR, **bad)


# study and report

SMALL = {"runs": 3, "population": 6, "iterations": 5}


def runs_of(algorithm, least):
    return pd.DataFrame({"problem": "eld3", "algorithm": algorithm, "run": range(6), "objective": least + np.arange(6)})


def pairs_in(report):
    frame = report.to_frame()
    return set(zip(frame.problem, frame.algorithm, strict=True))


def test_a_study_and_its_resumption():
    problems = ["eld3", PAIR, gs.load_case("eld6"), "sphere"]
    options = {**SMALL, "seed": 4, "first_run": 2, "dimension": 3, "shift": True, "parameters": {"F": 0.7}}
    report = gs.study(problems, ("de", "pso"), out="study", **options)
    assert report.folder == Path("study").absolute()
    assert {"report.html", "runs.csv", "study.json", "figures", "tables"} <= set(os.listdir(report.folder))
    assert type(report.statistics) is dict and len(report.statistics["summary"]) == 8
    assert pairs_in(report) == {(p, a) for p in ("eld3", "pair", "eld6", "sphere-shifted") for a in ("de", "pso")}
    frame = report.to_frame()
    assert " ".join(frame).startswith("problem algorithm run objective feasible evaluations cost loss emission")
    alone = gs.solve("eld3", algorithm="de", **SMALL, seed=4, first_run=2, parameters={"F": 0.7})
    ours = frame.query("problem == 'eld3' and algorithm == 'de'")
    assert (ours.run.tolist(), ours.objective.tolist()) == ([2, 3, 4], alone.runs.objective.tolist())
    with pytest.warns(gs.Notice):
        assert gs.study(problems, ["de", "pso"], out=Path("study"), **options) == report
    assert gs.report(report, out="again").statistics == report.statistics
    with pytest.raises(gs.InputError, match="seed") as caught:
        gs.study(problems, ["de", "pso"], out="study", **{**options, "seed": 5})
    assert "--out" not in str(caught.value)


def test_every_form_of_a_studys_lists():
    file = written("pair.json", json.dumps({"format": "gridswarm-case/1", **PAIR}))
    for k, problems in enumerate((PAIR, gs.load_case(PAIR), file, "pair.json", (PAIR,))):
        assert pairs_in(gs.study(problems, "de", out=f"one{k}", **SMALL)) == {("pair", "de")}
    assert len(pairs_in(gs.study("eld3,eld6", "de,pso", out="commas", **SMALL))) == 4
    assert pairs_in(gs.study("eld3", out="default", **SMALL)) == {("eld3", "auto")}
    assert pairs_in(gs.study("eld3", algorithm="gwo", out="singular", **SMALL)) == {("eld3", "gwo")}
    assert pairs_in(gs.study({**PAIR, "name": "007"}, "de", out="digits", **SMALL)) == {("007", "de")}
    with pytest.raises(gs.InputError):
        gs.study(out="nothing")
    with pytest.raises(TypeError, match="out"):
        gs.study("eld3", "de")


@pytest.mark.parametrize(
    "options",
    [
        {"demand": DAY, "loss": np.array(B) * 100, "base_mva": 100, "constraints": "slack"},
        {"demand": 180, "objective": "emission", "weight": 0.25, "price_factor": 3, "coordinates": "unit"},
        {"penalty": 9, "backend": "cpu", "threads": 1, "cpu_target": "portable"},
    ],
)
def test_a_study_takes_the_options_of_solve(options):
    options = {"runs": 2, "population": 6, "evaluations": 50, **options}
    alone = gs.solve(PAIR, algorithm="de", **options)
    assert gs.study(PAIR, "de", out="study", **options).to_frame().objective.tolist() == alone.runs.objective.tolist()


def test_every_form_of_a_plan():
    plan = {"problems": ["eld3"], "algorithms": [{"name": "de", "sweep": {"F": [0.3, 0.9]}}], **SMALL}
    file = written("plan.json", json.dumps({"format": "gridswarm-plan/1", **plan}))
    for k, form in enumerate((plan, {**plan, "runs": np.int64(3)}, file, str(file))):
        assert pairs_in(gs.study(plan=form, out=f"plan{k}")) == {("eld3", "de F=0.3"), ("eld3", "de F=0.9")}
    assert len(gs.study(plan=plan, runs=1, out="fewer").to_frame()) == 2
    assert pairs_in(gs.study([PAIR], plan=plan, out="other")) == {("pair", "de F=0.3"), ("pair", "de F=0.9")}
    paper = gs.study("eld6-ye", "sca", plan="ye2024", out="paper", **SMALL)
    assert pairs_in(paper) == {(f"eld6-ye@{demand}MW", "sca") for demand in (600, 700, 800)}
    with pytest.raises(gs.InputError, match="rusn"):
        gs.study(plan={**plan, "rusn": 1}, out="bad")


def test_shards_merge_into_the_whole():
    options = {**SMALL, "runs": 6}
    whole = gs.study("eld3", "de", out="whole", **options)
    parts = [gs.study("eld3", "de", shard=(k, 3), out=f"part{k}", **options) for k in (1, 2, 3)]
    assert [len(part.to_frame()) for part in parts] == [2, 2, 2]
    assert gs.study("eld3", "de", shard=[0, 3], out="part0", **options).to_frame().equals(parts[2].to_frame())
    merged = gs.report(parts[0], "part2", Path("part3"), out=Path("merged"))
    assert merged.folder == Path("merged").absolute() and merged.to_frame().equals(whole.to_frame())
    with pytest.raises(gs.InputError, match="shard"):
        gs.study("eld3", "de", shard=(4, 3), out="bad", **options)


def test_a_report_on_frames_and_files():
    runs_of("theirs", 9000.5).to_csv("theirs.csv", index=False)
    mine = runs_of("mine", 8234.1).assign(feasible=True, evaluations=100)
    statistics = gs.report(mine, "theirs.csv", out="both", control="theirs", alpha=0.01).statistics
    [test] = statistics["rank_sum"]
    assert test["p"] == approx(2 / math.comb(12, 6)) and statistics["alpha"] == 0.01
    [ours] = [row for row in statistics["summary"] if row["algorithm"] == "mine"]
    assert has(ours, problem="eld3", runs=6, best=8234.1, mean=approx(8236.6), std=approx(math.sqrt(3.5)))
    study = gs.study("eld3", "de", out="study", **SMALL)
    summary = gs.report(study, mine, out="all", tolerance=2.5).statistics["summary"]
    assert [row["success"] for row in summary if row["algorithm"] == "mine"] == [0.5]
    for bad, cause in (({"control": "nobody"}, "control"), ({"alpha": 2}, "alpha"), ({"tolerance": -1}, "tolerance")):
        with pytest.raises(gs.InputError, match=cause):
            gs.report(mine, out="bad", **bad)
    with pytest.raises(gs.InputError, match="objective"):
        gs.report(mine.drop(columns="objective"), out="bad")


# minimize


@pytest.mark.parametrize("vectorized", [True, False])
def test_minimize(vectorized):
    options = {"algorithm": "gwo", "runs": 3, "seed": 7, "population": 6, "iterations": 20, "curve_points": 4}
    found = gs.minimize(largest_size, BOX, vectorized=vectorized, **options)
    assert found.x.tolist() == RELEASED_GWO_ON_LARGEST_SIZE and is_array(found.x, (3,))
    assert found.fun == largest_size(found.x) == found.summary.best == found.runs.objective.min()
    assert (found.nfev, found.nit, found.success, found.status, type(found.message)) == (378, 20, True, 0, str)
    assert isinstance(found.runs, gs.Runs) and (found.runs.cost, found.runs.error) == (None, None)
    assert is_array(found.runs.curve, (3, 4)) and found.curve_evaluations[[0, -1]].tolist() == [6, 126]
    assert has(found.settings, runs=3, seed=7, population=6, iterations=20)
    assert isinstance(found, dict) and found["fun"] is found.fun and "nfev" in repr(found)
    assert pickled(found).x.tolist() == pickled(found)["x"].tolist() == found.x.tolist()
    found.note = "mine"
    assert found["note"] == "mine" and not hasattr(found, "nothing") and gs.OptimizeResult(x=1).x == 1


def test_minimize_takes_the_options_of_solve():
    options = {"algorithm": "de", "runs": 2, "first_run": 3, "evaluations": 200, "parameters": {"CR": 0.2}}
    options |= {"coordinates": "unit", "backend": "cpu", "threads": 2, "cpu_target": "portable", "time_limit": 600}
    expected = gs.solve("schwefel-2.21", dimension=3, **options).runs.solution
    assert gs.minimize(largest_size, BOX, **options).runs.solution.tolist() == expected.tolist()


def test_every_form_of_bounds_arguments_and_values():
    def distance(x, centre):
        return ((x - centre) ** 2).sum(axis=1)

    for bounds in ([(-5, 5), (-5, 5)], np.array([[-5, 5], [2, 2]]), SimpleNamespace(lb=np.array([-5, -5]), ub=5)):
        for args in (([1, 2],), np.array([1, 2])):
            found = gs.minimize(distance, bounds, args, evaluations=5000)
            assert found.x == approx([1, 2], abs=1e-4) and len(found.runs) == 1
    expected = gs.minimize(lambda x: np.floor(largest_size(x)), BOX, **BRIEF).x.tolist()
    for form in (list, pd.Series, np.float32, np.int64, lambda v: v[:, None], lambda v: np.repeat(v, 2)[::2]):
        found = gs.minimize(lambda x, form: form(np.floor(largest_size(x))), BOX, args=(form,), **BRIEF)
        assert found.x.tolist() == expected


def test_the_function_gets_all_runs_on_the_callers_thread_and_may_keep_or_change_them():
    kept = []

    def spoil(x):
        assert is_array(x, (18, 3)) and threading.current_thread() is threading.main_thread()
        values = largest_size(x)
        kept.append((x, x[:, 1:].copy()))
        x[:, 0] = np.nan
        return values

    assert gs.minimize(spoil, BOX, **BRIEF).fun == gs.minimize(largest_size, BOX, **BRIEF).fun
    assert len(kept) == 6 and all(np.array_equal(x[:, 1:], before) for x, before in kept)


def test_the_statuses_of_minimize():
    stopped = gs.minimize(largest_size, BOX, **ENDLESS, time_limit=0.02)
    assert (stopped.success, stopped.status, stopped.nit, stopped.fun) == (False, 1, 10**8, largest_size(stopped.x))
    none = gs.minimize(lambda x: x[:, 0] * np.nan, BOX, iterations=3)
    assert (none.success, none.status, none.fun, none.summary) == (False, 2, math.inf, None)
    assert is_array(none.x, (3,)) and np.isnan(none.x).all() and none.runs.objective.tolist() == [math.inf]
    part = gs.minimize(lambda x: np.where(x[:, 0] < 1, np.nan, x[:, 0]), [(0, 3)], evaluations=3000)
    assert part.fun == approx(1, abs=1e-3)


@pytest.mark.parametrize("error", [ZeroDivisionError("--mine"), KeyboardInterrupt()])
def test_the_functions_exception_reaches_the_caller(error):
    def fail(x):
        raise error

    before = str(error)
    with pytest.raises(type(error)) as caught:
        gs.minimize(fail, BOX)
    assert caught.value is error and str(error) == before and caught.traceback[-1].name == "fail"


@pytest.mark.parametrize(
    ("f", "bounds", "options"),
    [
        (np.sum, BOX, {}),
        (np.abs, BOX, {"vectorized": False}),
        (lambda x: None, BOX, {}),
        (lambda x: x[:, 0] * 1j, BOX, {}),
        (largest_size, (0, 1), {}),
        (largest_size, [(0, None)], {}),
        (largest_size, [(1, 0)], {}),
        (largest_size, BOX, {"backend": "cuda"}),
    ],
)
def test_mistakes_with_minimize_are_input_errors(f, bounds, options):
    with pytest.raises(gs.InputError):
        gs.minimize(f, bounds, **options)
