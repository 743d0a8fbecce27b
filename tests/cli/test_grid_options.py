"""The options for a network, periods, reserve, commitment and heat, on the command line and in plans."""

import json

import pytest
from test_matpower import FILES, table

UNITS = "name,Pmin,Pmax,c1,MUT,Hmax\nA,10,200,5,3,\nB,,,2,,80\n"
STAMPED = "time,load\n2021-03-04 00:00,850\n2021-03-04 01:00,900\n"
BRIEF = ["-a", "de", "--runs", 2, "--population", 5, "--iterations", 3, "--out", "study"]


@pytest.mark.parametrize("name", [*FILES, "pglib_opf_case300_ieee", "pglib_opf_case1354_pegase"])
def test_a_matpower_network_has_the_figures_of_its_file(gridswarm, shared, name):
    path = shared / "matpower" / f"{name}.m"
    case, text = gridswarm.json("show", path, "--network", "dc"), path.read_text(errors="replace")
    assert case["demand"] == pytest.approx(sum(bus[2] + bus[4] for bus in table(text, "bus")), rel=1e-12)
    assert [(one["from"], one["to"], one["reactance"], one.get("limit", 0)) for one in case["network"]["lines"]] == [
        (f"{row[0]:.0f}", f"{row[1]:.0f}", row[3] * (row[8] or 1), row[5]) for row in table(text, "branch") if row[10]
    ]


def test_each_option_reaches_the_case(gridswarm):
    (gridswarm.folder / "units.csv").write_text(UNITS)
    options = ["--commitment", "--heat-demand", 40, "--reserve", "10%", "--period-hours", 0.5]
    case = gridswarm.json("show", "units.csv", "--demand", 100, *options)
    assert case["units"][0]["commitment"]["min_up"] == 3
    assert (case["heat_demand"], case["heat_units"][0]["h1"]) == (40, 2)
    assert (case["reserves"], case["period_hours"]) == ([{"share": 0.1}], 0.5)
    assert "with --heat-demand MWTH" in gridswarm.error("show", "units.csv", "--demand", 100)


@pytest.mark.parametrize(
    "option", [["--network", "dc"], ["--period-hours", 2], ["--commitment"], ["--reserve", 5], ["--heat-demand", 5]]
)
def test_functions_refuse_them(gridswarm, option):
    assert f"{option[0]} applies to a dispatch case" in gridswarm.error("solve", "sphere", *option)
    assert f"{option[0]} applies to dispatch cases" in gridswarm.error("study", "--problems", "sphere", *option, *BRIEF)


def study_of(gridswarm, entry):
    (gridswarm.folder / "plan.json").write_text(json.dumps({"problems": [entry]}))
    return ["study", "plan.json", *BRIEF]


def test_a_plan_gives_them_to_a_problem(gridswarm):
    gridswarm.run(*study_of(gridswarm, {"name": "eld3", "period_hours": 0.5}))
    assert json.loads((gridswarm.folder / "study/study.json").read_text())["problems"][0]["case"]["period_hours"] == 0.5


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({"name": "eld3", "network": "dc"}, "reads the network of a MATPOWER case"),
        ({"name": "eld3", "reserve": -5}, "takes a share of the demand"),
        ({"name": "eld3", "heat_demand": [5]}, "needs units that give heat"),
        ({"name": "eld3", "commitment": 1}, "must be true or false"),
        ({"name": "sphere", "commitment": True}, "sphere is a function; remove that key"),
    ],
)
def test_a_plan_names_its_mistakes(gridswarm, entry, cause):
    assert cause in gridswarm.error(*study_of(gridswarm, entry))


def test_a_study_that_was_begun_without_times_resumes_with_them(gridswarm):
    for text in ["850\n900\n", STAMPED]:
        (gridswarm.folder / "load.csv").write_text(text)
        gridswarm.run("study", "--problems", "eld3", "--demand-file", "load.csv", *BRIEF)
    assert len((gridswarm.folder / "study/runs.csv").read_text().splitlines()) == 3
