import datetime
import json
import os
import subprocess
import zipfile
from pathlib import Path

import jsonschema
import openpyxl
import pytest

ROOT = Path(__file__).parents[2]
SCHEMA = jsonschema.Draft202012Validator(json.loads((ROOT / "docs" / "case.schema.json").read_text()))


def built_in(name):
    return json.loads((ROOT / "cases" / f"{name}.json").read_text())


def eld13_rows():
    keys = ["name", "p_min", "p_max", "c2", "c1", "c0", "valve_amplitude", "valve_frequency"]
    header = ["Unit", "Pmin", "Pmax", "a", "b", "c", "e", "f"]
    return [header, *([unit[key] for key in keys] for unit in built_in("eld13")["units"])]


def write_rows(path, rows, delimiter=",", mark=".", **options):
    text = "".join(delimiter.join(str(cell).replace(".", mark) for cell in row) + "\n" for row in rows)
    path.write_text(text, **options)
    return path


def write_book(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def loss_rows(scale=1):
    loss = built_in("eld6")["loss"]
    return [*([value / scale for value in row] for row in loss["B"]), loss["B0"], [loss["B00"] * scale]]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"delimiter": ";", "mark": ",", "encoding": "utf-8-sig", "newline": "\r\n"},
        {"delimiter": "\t", "mark": ",", "encoding": "utf-16", "newline": "\r\n"},
        {"delimiter": "  ", "encoding": "utf-16-le", "newline": "\r"},
    ],
)
def test_a_unit_table_becomes_its_case(gridswarm, tmp_path, options):
    done = gridswarm.run("show", write_rows(tmp_path / "u.txt", eld13_rows(), **options), "--demand", 1800, "--json")
    assert json.loads(done.stdout)["units"] == built_in("eld13")["units"]
    assert "a is the quadratic term" in done.stderr


def test_a_workbook_gives_units_losses_and_demands(gridswarm, tmp_path):
    units = [["Table 1"], [], *([None, *row] for row in eld13_rows())]
    book = write_book(
        tmp_path / "b.xlsx", Notes=[["read me"]], Units=units, Load=[["hour", "load"], [1, 1800], [2, 1900.5]]
    )
    shown = gridswarm.json("show", book, "--demand", book)
    assert (shown["units"], shown["demand"]) == (built_in("eld13")["units"], [1800, 1900.5])
    write_book(book, Units=units, Other=units, B=loss_rows())
    assert "b.xlsx:Units or" in gridswarm.error("show", book, "--demand", 1800)
    assert gridswarm.json("show", "b.xlsx:Other", "--demand", 1800)["units"] == shown["units"]
    assert "no sheet called 'X'" in gridswarm.error("show", "b.xlsx:X")
    assert gridswarm.json("show", "eld6", "--loss", book, "--base-mva", 100)["loss"] == built_in("eld6")["loss"]


@pytest.mark.parametrize(
    ("cell", "cause"), [(datetime.date(2024, 1, 8), "a date"), ("=1+1", "without its value"), ("#DIV/0!", "error")]
)
def test_a_cell_without_a_true_number_is_refused(gridswarm, tmp_path, cell, cause):
    rows = eld13_rows()
    rows[2][4] = cell
    message = gridswarm.error("show", write_book(tmp_path / "b.xlsx", S=rows), "--demand", 1800)
    assert "row 3, column 5" in message and cause in message


def test_a_damaged_workbook_is_refused(gridswarm, tmp_path):
    book = write_book(tmp_path / "b.xlsx", S=eld13_rows())
    book.write_bytes(book.read_bytes()[:2000])
    assert "damaged" in gridswarm.error("show", book)
    with zipfile.ZipFile(book, "w") as archive:
        archive.writestr("content.xml", "<a/>")
    assert "not an .xlsx workbook" in gridswarm.error("show", book)


@pytest.mark.parametrize("compression", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_a_workbook_is_read_however_it_was_zipped(gridswarm, tmp_path, compression):
    other = tmp_path / "other.xlsx"
    with (
        zipfile.ZipFile(write_book(tmp_path / "b.xlsx", S=eld13_rows())) as book,
        zipfile.ZipFile(other, "w", compression) as archive,
    ):
        archive.comment = b"a comment"
        for name in book.namelist():
            with archive.open(name.upper(), "w", force_zip64=True) as member:
                member.write(book.read(name))
    assert gridswarm.json("show", other, "--demand", 1800)["units"] == built_in("eld13")["units"]
    if compression == zipfile.ZIP_STORED:
        other.write_bytes(other.read_bytes().replace(b"<v>680</v>", b"<v>690</v>"))
        assert "damaged" in gridswarm.error("show", other, "--demand", 1800)


def test_the_units_of_b_are_questioned(gridswarm, tmp_path):
    per_unit = write_rows(tmp_path / "pu.csv", loss_rows())
    per_mw = write_rows(tmp_path / "mw.csv", loss_rows(100))
    assert "--base-mva 100" in gridswarm.error("show", "eld6", "--loss", per_unit)
    assert gridswarm.run("show", "eld6", "--loss", per_unit, "--base-mva", 100).stderr == ""
    assert gridswarm.run("show", "eld6", "--loss", per_mw).stderr == ""
    assert "check its units" in gridswarm.run("show", "eld6", "--loss", per_mw, "--base-mva", 100).stderr
    assert "--loss" in gridswarm.error("show", "eld3", "--base-mva", 100)
    case = built_in("eld6")
    del case["loss"]["base_mva"]
    (tmp_path / "c.json").write_text(json.dumps(case))
    assert "per unit" in gridswarm.run("show", "c.json").stderr


def test_an_unsymmetric_pair_is_named(gridswarm, tmp_path):
    rows = loss_rows(100)
    rows[4][2] = 3e-6
    assert "B(5,3) is 3e-06" in gridswarm.run("show", "eld6", "--loss", write_rows(tmp_path / "b", rows)).stderr


@pytest.mark.parametrize("problem", ["eld6-wind", "eld40"])
def test_the_written_dispatch_is_read_back_exactly(gridswarm, tmp_path, problem):
    for name in ["d.csv", "d.JSON", "d.xlsx"]:
        best = gridswarm.json("solve", problem, "-a", "de", "--runs", 1, "--iterations", 5, "--out", name)["best"]
        assert gridswarm.json("check", problem, name)["cost"] == best["cost"]
    header, *rows = (tmp_path / "d.csv").read_text().splitlines()
    assert header.startswith("period,index,name,output_mw,cost")
    (tmp_path / "d.csv").write_text("\n".join([header, *sorted(rows)[::-1]]))
    assert gridswarm.json("check", problem, "d.csv")["cost"] == best["cost"]


@pytest.mark.parametrize(("path", "cause"), [("no/d.csv", "cannot write"), ("d.ods", ".csv"), ("u.csv", "input")])
def test_a_bad_output_path_is_refused_before_the_search(gridswarm, tmp_path, path, cause):
    write_rows(tmp_path / "u.csv", eld13_rows())
    assert cause in gridswarm.error("solve", "./u.csv", "--demand", 1800, "--iterations", "1e9", "--out", path)


def changed(**keys):
    case = built_in("eld3")
    case["units"][1].update(keys.pop("unit", {}))
    return json.dumps(case | keys)


def test_the_schema_and_the_reader_agree(gridswarm, tmp_path):
    SCHEMA.check_schema(SCHEMA.schema)
    for path in (ROOT / "cases").glob("*.json"):
        SCHEMA.validate(json.loads(path.read_text()))
    emission = {"e0": 1, "e1": 1, "e2": 1, "exp_amplitude": 1}
    units = [{"c1": None}, {"valve_frequency": None}, {"fuels": []}, {"zones": [[1]]}, {"ramp_up": -1}, {"a": 1}]
    bad = [changed(unit=unit) for unit in [*units, {"emission": emission}]] + [changed(demand=[]), changed(loss={})]
    good = [changed(unit={"zones": None}), changed(**{"$schema": "case.schema.json"})]
    for text in bad + good:
        (tmp_path / "c.json").write_text(text)
        gridswarm.run("show", "c.json", status=0 if text in good else 2)
        assert SCHEMA.is_valid(json.loads(text)) == (text in good), text


def test_the_schema_accepts_grids_and_copied_cases(gridswarm):
    for path in (ROOT / "tests" / "data" / "grid").glob("*.json"):
        if path.name != "solutions.json":
            SCHEMA.validate(json.loads(path.read_text()))
            SCHEMA.validate(gridswarm.json("show", path))
    # These files only say which case to copy, and how often.
    for path in (ROOT / "cases" / "copies").glob("*.json"):
        SCHEMA.validate(gridswarm.json("show", path.stem))


def test_the_schema_and_the_reader_agree_on_grids(gridswarm, tmp_path):
    store = {"p_max": 10, "energy_max": 20, "energy_initial": 5}
    boiler = {"h_min": 0, "h_max": 50, "c0": 0, "h1": 20, "h2": 0}
    wind = {"scale": 9, "shape": 2, "cut_in": 3, "rated_speed": 16, "cut_out": 25}
    plant = {"p_max": 5, "bus": "A"}
    line = {"from": "A", "to": "B", "reactance": 0.1}

    def grid(**keys):
        return changed(format="gridswarm-case/2", **keys)

    def with_line(line, **keys):
        network = {"buses": [{"name": "A"}, {"name": "B", "load": 1}], "lines": [line]}
        return grid(units=None, renewables=[plant], network=network, **keys)

    good = [
        grid(period_hours=0.5, times=["noon"], reserves=[{"share": 0.1, "mw": None}], storage=[store]),
        grid(unit={"commitment": {}, "p_available": [0]}, network=None),
        grid(renewables=[{"p_max": 5, "forecast": {"weibull": wind}}, {"p_max": [5], "forecast": None}]),
        grid(heat_demand=10, heat_units=[boiler]),
        with_line(line),
    ]
    bad = [
        changed(format="gridswarm-case/3"),
        changed(storage=[store]),
        changed(unit={"commitment": {}}),
        grid(units=[]),
        grid(period_hours=0),
        grid(unit={"p_available": [-1]}),
        grid(unit={"commitment": {"minimum_up": 2}}),
        grid(unit={"commitment": {"initial_hours": 0}}),
        grid(reserves=[{"share": 0.1, "mw": 5}]),
        grid(reserves=[{"minutes": 10}]),
        grid(renewables=[{"p_max": 5, "forecast": {"weibull": wind, "samples": [1]}}]),
        grid(storage=[store | {"efficiency": 0.9}]),
        grid(storage=[store | {"charge_efficiency": 90}]),
        grid(heat_units=[boiler]),
        grid(heat_demand=10),
        with_line(line | {"reactance": 0}),
        with_line(line | {"rating": 5}),
        with_line(line, loss={"B": []}),
    ]
    for text in bad + good:
        (tmp_path / "c.json").write_text(text)
        gridswarm.run("show", "c.json", status=0 if text in good else 2)
        assert SCHEMA.is_valid(json.loads(text)) == (text in good), text


def refusal(gridswarm, *arguments):
    """The message, under limits of 2 s of processor time and 500 MB."""
    limited = ["sh", "-c", 'ulimit -t 2; ulimit -v 488000; exec "$@"', "sh"]
    return gridswarm.run(*arguments, status=2, launcher=limited).stderr


BAD_CASES = {
    "NaN is not a number": changed(unit={"c1": float("nan")}),
    "an infinite number": changed(unit={"p_max": float("inf")}),
    "number overflow": changed(demand=7).replace(": 7,", ": 1e999,"),
    "unit 2 (G2): p_min (500) is above p_max (400)": changed(unit={"p_min": 500}),
    "[240, 210] is reversed": changed(unit={"zones": [[240, 210]]}),
    "row 2 of B has 2 numbers": changed(loss={"B": [[0, 0, 0], [0, 0], [0, 0, 0]]}),
    "given twice at 'demand'": changed()[:-1] + ', "demand": 1}',
    "is empty": "",
    "nested deeper than the limit": "[" * 100_000,
    "brackets are nested deeper": '{"a":' * 100_000,
    "a comma follows the last item": changed()[:-1] + ",}",
}


@pytest.mark.parametrize("cause", BAD_CASES)
def test_each_fault_has_its_own_quick_refusal(gridswarm, tmp_path, cause):
    (tmp_path / "c.json").write_text(BAD_CASES[cause])
    assert cause in refusal(gridswarm, "solve", "c.json")


def test_what_is_past_a_limit_is_refused_quickly(gridswarm, tmp_path):
    assert "is a folder" in refusal(gridswarm, "solve", tmp_path)
    assert "--runs is 1e18, beyond the limit" in refusal(gridswarm, "solve", "eld3", "--runs", "1e18")
    (tmp_path / "big").touch()
    os.truncate(tmp_path / "big", 2**30)
    assert "limit of 256 MiB" in refusal(gridswarm, "solve", "big")
    (tmp_path / "c.json").write_text('{"units": [' + '{"p_min": 0},' * 1_000_001)
    assert "limit of 1000000" in refusal(gridswarm, "solve", "c.json")
    (tmp_path / "u.csv").write_text("min,max,c0,c1,c2\n" + "0,9,1,2,0\n" * 1_000_001)
    assert "limit of 1000000" in refusal(gridswarm, "solve", "u.csv", "--demand", 5)
    (tmp_path / "u.csv").write_text("min,max,c0,c1,c2\n" + "0,9,1,2,0\n" * 3001)
    assert "limit of 3000" in refusal(gridswarm, "solve", "u.csv", "--demand", 5, "--loss", "u.csv")


def test_a_hundred_thousand_units_come_through_a_pipe(gridswarm):
    text = "min,max,a,b,c\n" + "10,90,0.002,8,300\n" * 100_000
    command = [gridswarm.path, "show", "-", "--demand", "5e6", "--json"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    assert done.stdout.count('"c2": 0.002') == 100_000
