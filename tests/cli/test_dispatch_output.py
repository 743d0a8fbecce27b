"""How dispatches and cases are printed, and what `prove` saves."""

import csv
import json
import re
import zipfile
from xml.etree import ElementTree

import pytest


def unit(name, c1, p_max=100, **more):
    return {"name": name, "p_min": 0, "p_max": p_max, "c0": 0, "c1": c1, "c2": 0, **more}


def write_case(folder, **keys):
    (folder / "case.json").write_text(json.dumps({"format": "gridswarm-case/2", "name": "test", **keys}))
    return "case.json"


def printed(gridswarm, *arguments, columns=100):
    return gridswarm.run(*arguments, launcher=["env", f"COLUMNS={columns}"]).stdout


def words_of(text):
    return [line.split() for line in text.splitlines()]


@pytest.mark.parametrize("columns", [60, 100])
def test_a_wide_schedule_is_rounded_and_printed_in_blocks(gridswarm, tmp_path, columns):
    units = [unit(f"Südwerk{k}", k, 10) for k in range(1, 31)]
    text = printed(gridswarm, "prove", write_case(tmp_path, demand=[25, 295], units=units), columns=columns)
    assert max(map(len, text.splitlines())) <= columns
    rows = words_of(text)
    assert [word for row in rows if row[:1] == ["period"] for word in row[1:]][:30] == [each["name"] for each in units]
    # The cheapest units are loaded first.
    first = [word for row in rows if row[:1] == ["1"] and row[1] not in ("node", "nodes") for word in row[1:]]
    assert first[:30] == ["10.00", "10.00", "5.00"] + ["0.00"] * 27
    assert "rounded" in text


def test_a_long_schedule_is_cut_short_but_saved_whole(gridswarm, tmp_path):
    case = write_case(tmp_path, demand=[50] * 200, units=[unit("A", 1), unit("B", 2)])
    text = printed(gridswarm, "prove", case, "--no-search", "--out", "d.csv")
    assert "first 24 of 200 periods are shown; --out" in text
    assert len(text.splitlines()) < 40
    assert len((tmp_path / "d.csv").read_text().splitlines()) == 1 + 400


def test_a_very_long_name_is_shortened(gridswarm, tmp_path):
    case = write_case(tmp_path, demand=[50, 60], units=[unit("é" * 300, 1), unit("B", 2)], description="x" * 300)
    for command in ("show", "prove"):
        text = printed(gridswarm, command, case, columns=70)
        assert max(map(len, text.splitlines())) <= 70
        assert "é…" in text


def test_prove_saves_and_draws(gridswarm, tmp_path):
    case = write_case(tmp_path, demand=130, units=[unit("=A1", 2), unit("B", 3)])
    for name in ("d.csv", "d.xlsx", "d.json"):
        gridswarm.run("prove", case, "--out", name, "--plot", "d.svg")
        assert gridswarm.json("check", case, name)["cost"] == pytest.approx(290)
    with (tmp_path / "d.csv").open() as file:
        assert [float(row["cost"]) for row in csv.DictReader(file)] == pytest.approx([200, 90], abs=1e-3)
    with zipfile.ZipFile(tmp_path / "d.xlsx") as book:
        parts = {name: ElementTree.fromstring(book.read(name)) for name in book.namelist()}
    cell = parts["xl/worksheets/sheet1.xml"].find(".//{*}c[@r='C2']")
    assert (cell.get("t"), "".join(cell.itertext())) == ("inlineStr", "=A1")
    assert "The best dispatch on test" in (tmp_path / "d.svg").read_text()


def test_prove_saves_no_table_of_an_infeasible_case(gridswarm, tmp_path):
    done = gridswarm.run("prove", "eld3", "--demand", 5000, "--out", "d.xlsx", status=1)
    assert "d.xlsx is not written" in done.stderr
    assert not (tmp_path / "d.xlsx").exists()


def test_a_front_is_not_saved_as_a_workbook(gridswarm):
    assert re.search(r"--out.*\.csv or \.json", gridswarm.error("front", "eld6", "--out", "f.xlsx"))


def test_totals_are_energies_and_keep_heat_ties_and_storage_apart(gridswarm, tmp_path):
    case = write_case(
        tmp_path,
        demand=[40, 60],
        period_hours=0.25,
        heat_demand=8,
        units=[unit("A", 4, bus="N")],
        heat_units=[{"h_min": 0, "h_max": 10, "c0": 0, "h1": 1, "h2": 0}],
        storage=[{"bus": "S", "p_max": 20, "energy_max": 9, "energy_initial": 0}],
        network={
            "buses": [{"name": "N"}, {"name": "S", "load": 1}],
            "ties": [{"from": "N", "to": "S", "limit": 50}],
        },
    )
    (tmp_path / "s.json").write_text("[[50, -10, 8, 50], [50, 10, 8, 50]]")
    rows = words_of(printed(gridswarm, "check", case, "s.json"))
    assert ["cost", "104.0000"] in rows
    for label, energy in {"generation": 25, "demand": 25, "charged": 2.5, "discharged": 2.5, "heat": 4}.items():
        assert [label, f"{energy:.4f}", "MWh"] in rows


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("grid-day", ["Storage", "Renewables", "Spinning reserve", "Buses", "reactance"]),
        ("uc10", ["min up", "off for 5"]),
        ("chp7", ["Heat demand in MWth: 150", "Region (P, H)", "h_max"]),
        ("islands-ties", ["Ties"]),
        ("outages", ["p_available", "by period"]),
        ("quarter-hours", ["A period lasts 15 minutes"]),
        ("wind-solar30", ["Weibull", "lognormal"]),
    ],
)
def test_show_prints_every_part_within_the_width(gridswarm, shared, name, expected):
    text = printed(gridswarm, "show", shared / "grid" / f"{name}.json", columns=72)
    assert max(map(len, text.splitlines())) <= 72
    assert [part for part in expected if part not in text] == []
