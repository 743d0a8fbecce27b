import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gridswarm

CASES = Path(__file__).parents[2] / "cases"


def stored(name):
    return json.loads((CASES / f"{name}.json").read_text())


def test_every_form_of_a_case_gives_the_same_runs():
    data = stored("eld6")
    frame = pd.DataFrame(data["units"])
    loss = {**data["loss"], "B": np.array(data["loss"]["B"])}
    forms = [
        (CASES / "eld6.json", {}),
        (data, {}),
        ({"demand": np.int64(data["demand"]), "units": data["units"], "loss": loss}, {}),
        (pickle.loads(pickle.dumps(gridswarm.load_case("eld6"))), {}),
        (frame, {"demand": data["demand"], "loss": loss}),
        (frame, {"demand": pd.Series([data["demand"]]), "loss": loss}),
    ]
    expected = gridswarm.solve("eld6", runs=2, iterations=5).runs.solution
    for problem, options in forms:
        assert np.array_equal(gridswarm.solve(problem, runs=2, iterations=5, **options).runs.solution, expected)


def test_a_frame_keeps_every_digit_and_its_names():
    random = np.random.default_rng(1)
    columns = ["p_min", "p_max", "c0", "c1", "c2"]
    values = random.random((4, 5)) * [10, 1, 1e17, 1, 1e-9] + [0, 100, 0, 0, 0]
    names = ["North, 1", 'the "old" one', "Süd", "4"]
    case = gridswarm.load_case(pd.DataFrame(values, names, columns), demand=200)
    assert case.outputs == names
    assert [[unit[key] for key in columns] for unit in case.to_dict()["units"]] == values.tolist()
    bare = gridswarm.load_case(pd.DataFrame(values), columns=columns, demand=200)
    assert (bare.p_min.tolist(), bare.p_max.tolist()) == (values[:, 0].tolist(), values[:, 1].tolist())


def test_a_missing_cell_is_no_term():
    frame = pd.DataFrame(stored("eld3-smooth")["units"]).assign(ramp_up=[50, np.nan, None])
    units = gridswarm.load_case(frame, demand=850).to_dict()["units"]
    assert [unit.get("ramp_up") for unit in units] == [50, None, None]


def test_a_readers_decision_is_a_warning_at_the_callers_line():
    frame = pd.DataFrame(stored("eld13")["units"]).rename(columns={"c2": "a", "c1": "b", "c0": "c"})
    with pytest.warns(gridswarm.Notice, match="^frame: ") as seen:
        case = gridswarm.load_case(frame, demand=1800)
    assert seen[0].filename == __file__
    assert case.to_dict()["units"][0]["c2"] == stored("eld13")["units"][0]["c2"]


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        ("eld41", "neither a built-in problem nor a file"),
        ("caf\udce9.csv", "neither a built-in problem nor a file"),
        ({"demand": 5, "units": [{"p_min": 0, "p_max": np.inf}]}, r"case\['units'\]\[0\]\['p_max'\] is inf"),
        ({"demand": 5, "units": [{"pmin": 0}]}, "^case: .*pmin"),
        (pd.DataFrame(stored("eld3")["units"]), "^frame: .*give it with demand=MW"),
    ],
)
def test_a_bad_case_is_refused_with_its_place(problem, cause):
    with pytest.raises(gridswarm.InputError, match=cause):
        gridswarm.load_case(problem)


def test_a_wrong_loss_matrix_is_named_once():
    with pytest.raises(gridswarm.InputError, match="^loss: B has 2 rows"):
        gridswarm.load_case("eld3", loss=[[1e-5, 0], [0, 1e-5]])


def test_a_plan_in_place_of_the_problems_is_sent_to_its_keyword(tmp_path):
    with pytest.raises(gridswarm.InputError, match="give it as plan="):
        gridswarm.study({"problems": ["eld3"], "algorithms": ["de"]}, out=tmp_path)


def test_evaluate_prices_many_dispatches():
    units = [{"p_min": 0, "p_max": 10, "c0": 1, "c1": 2, "c2": 3}, {"p_min": 0, "p_max": 10, "c0": 0, "c1": 5, "c2": 0}]
    case = gridswarm.load_case({"demand": 6, "units": units})
    found = case.evaluate(np.array([[2, 1], [4, 1]]).T)
    assert (found.cost.tolist(), found.imbalance.tolist(), found.feasible.tolist()) == (
        [37, 11],
        [0, -4],
        [True, False],
    )
    assert case.evaluate([2, 4]).cost == 37 and case.evaluate(np.empty((0, 2))).cost.shape == (0,)
    for bad in ([1, 2, 3], [1, np.nan], "x"):
        with pytest.raises(gridswarm.InputError):
            case.evaluate(bad)
