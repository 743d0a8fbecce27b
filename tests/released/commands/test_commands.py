"""Each released command line still gives its exit status, its JSON and its files."""

import json

import pytest
from patterns import differences
from workspace import RELEASED

CALLS = [
    pytest.param(table.parent.name, call, id=f"{table.parent.name}:{number}:{call['line'].partition(' ')[0]}")
    for table in sorted(RELEASED.glob("data/*/commands.jsonl"))
    for number, call in enumerate(map(json.loads, table.read_bytes().splitlines()), start=1)
]
RELEASES = sorted(folder.name for folder in RELEASED.glob("data/*"))


def test_every_release_has_calls():
    assert "0.1.0" in RELEASES and {call.values[0] for call in CALLS} == set(RELEASES)


@pytest.mark.parametrize(("release", "call"), CALLS)
def test_a_released_command(today, call):
    outcome = today.outcome(call["line"])
    found = list(differences(call["outcome"], outcome))
    assert not found, "\n".join([f"gridswarm {call['line']}", *found, outcome["message"]])
    assert call["names"] in outcome["message"]


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize(("problem", "file"), [("case.json", "result.json"), ("rastrigin", "function-result.json")])
def test_the_settings_of_a_released_result_repeat_its_search(today, problem, file):
    result = json.loads((today.folder / "files" / file).read_bytes())
    options = [f"--set {name}={value}" for name, value in result["settings"].pop("parameters").items()]
    for key, value in result["settings"].items():
        options.append(f"--{key.replace('_', '-')}" + ("" if value is True else f" {value}"))
    problem = f"files/{problem}" if problem.endswith(".json") else problem
    again = json.loads(today.run(f"solve {problem} {' '.join(options)} --json").stdout)
    assert [run["solution"] for run in again["runs"]] == [run["solution"] for run in result["runs"]]


@pytest.mark.parametrize("release", RELEASES)
def test_the_points_of_a_released_front_keep_their_prices(today):
    """No command reads a front as a whole."""
    points = json.loads((today.folder / "files/front.json").read_bytes())["points"]
    assert len(points) == 3
    for point in points:
        (today.folder / "point.json").write_text(json.dumps(point))
        priced = json.loads(today.run("check files/case.json point.json --json").stdout)
        assert not list(differences({key: point[key] for key in ("cost", "loss", "emission")}, priced))
