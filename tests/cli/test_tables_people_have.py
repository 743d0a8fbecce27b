"""Unit tables, load files and solutions in the layouts of other tools. The costs were worked out independently."""

import re
import shlex
import shutil
from pathlib import Path

import openpyxl
import pytest

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
DAY = "units.csv --demand-file load.csv"


@pytest.fixture
def inside(gridswarm):
    return lambda folder: shutil.copytree(INPUTS / folder, gridswarm.folder, dirs_exist_ok=True)


@pytest.mark.parametrize(
    ("folder", "arguments", "cost", "notice"),
    [
        ("demand-one-row-per-zone", DAY, 5861.40, "sum of the rows for 'UPLAND' and 'COAST'"),
        ("ramp-per-minute", DAY, 7831.64, "'Ramp Rate MW/Min' by 60"),
        ("demand-shorter-than-an-hour", DAY, 2747.80, "each period lasts 0.25 h"),
        ("demand-out-of-order", DAY, 7185.60, "sorted"),
        ("heading-unit-not-mw", "units.csv --demand 260", 3444.20, "'Pmin (%)' by 0.01 of the capacity"),
        ("demand-extra-rows", DAY, 8496.80, "'Peak 260' and 'Average 220'"),
        ("linear-cost-table", "units.csv --demand 260 --columns name,skip,p_min,p_max,c1", 3040, "no column c2"),
        ("linear-cost-table", "units.csv --demand 260", 3040, "'cost/MW' is read as c1"),
        ("demand-column-name", DAY, 8496.80, "'VALLEY_MW'"),
        ("demand-wide-table", DAY, 5687.00, "sum of the columns '1' and '2'"),
        ("counted-text", "sets.txt --columns p_min,p_max,c0,c1,c2", 8496.80, "row 6, after the demands"),
        ("known-heading-other-meaning", "units.csv --demand 260", 3371.60, "'status'"),
        ("padded-csv-with-equation", "units.csv --demand 260", 3371.60, ""),
        ("pypsa-generators", "generators.csv --demand 260", 3040, "PyPSA"),
        ("heat-rate-table", "gen.csv --demand 260", 6280, "heat rate times the fuel price"),
        ("names-out-of-order", "eld3 --loss b-shuffled.csv", 8406.22, ""),
    ],
)
def test_the_cost_is_right_and_the_decision_is_named(gridswarm, inside, folder, arguments, cost, notice):
    inside(folder)
    done = gridswarm.run("solve", *arguments.split(), "--runs", 4, "--threads", 1)
    assert float(re.search(r"^cost +(\S+)", done.stdout, re.M)[1]) == pytest.approx(cost, abs=0.021)
    assert notice in done.stderr


def test_a_missing_period_is_named(gridswarm, inside):
    inside("demand-missing-period")
    notice = gridswarm.run("show", *DAY.split()).stderr
    assert "02:00 and 2021-03-04 03:00 are missing between rows 3 and 4" in notice


@pytest.mark.parametrize(
    ("file", "demand"),
    [
        ("rows-that-are-not-data/desc.csv", [850, 900, 950]),
        ("rows-that-are-not-data/unsorted.csv", [850, 900, 1000]),
        ("rows-that-are-not-data/pandas2.csv", [850, 900]),
        ("rows-that-are-not-data/year.csv", [850, 900]),
        ("unclear-refusals/comma.csv", [850.5, 900.25, 950.75]),
    ],
)
def test_demands(gridswarm, file, demand):
    assert gridswarm.json("show", "eld3", "--demand-file", INPUTS / file)["demand"] == demand


@pytest.mark.parametrize("first", ["n/a", "", "about 180"])
@pytest.mark.parametrize("stamps", [["2021-03-04 01:00", "2021-03-04 02:00", "2021-03-04 03:00"], [1, 2, 3]])
def test_a_bad_first_demand_does_not_pass_for_the_heading(gridswarm, first, stamps):
    rows = [f"{stamp},{load}" for stamp, load in zip(stamps, [first, 860, 820], strict=True)]
    (gridswarm.folder / "load.csv").write_text("\n".join(["When,VALLEY_MW", *rows]))
    assert "row 2" in gridswarm.error("show", "eld3", "--demand-file", "load.csv")


def test_the_points_of_a_heat_rate_curve_follow_their_numbers_and_have_no_gap(gridswarm, inside):
    inside("heat-rate-table")
    text = (gridswarm.folder / "gen.csv").read_text()
    (gridswarm.folder / "turned.csv").write_text("\n".join(",".join(row.split(",")[::-1]) for row in text.splitlines()))
    assert gridswarm.json("solve", "turned.csv", "--demand", 260)["best"]["cost"] == pytest.approx(6280)
    (gridswarm.folder / "gap.csv").write_text(text.replace(",0.4,", ",,"))
    assert "'Output_pct_0'): it has no number" in gridswarm.error("solve", "gap.csv", "--demand", 260)


def test_a_bad_demand_is_named_with_its_row(gridswarm):
    message = gridswarm.error("show", "eld3", "--demand-file", INPUTS / "unclear-refusals/dirty.csv")
    assert "row 2, column 2 ('demand'): 'about 850'" in message


@pytest.mark.parametrize(
    ("file", "key", "values"),
    [
        ("uavg.csv", "name", ["A", "B"]),
        ("uload.csv", "p_min", [50, 50, -50]),
        ("umix.csv", "c1", [8, 9]),
        ("urampp.csv", "ramp_down", [40, 90]),
    ],
)
def test_units(gridswarm, file, key, values):
    units = gridswarm.json("show", INPUTS / "unit-rows" / file, "--demand", 300)["units"]
    assert [unit[key] for unit in units] == pytest.approx(values, rel=1e-15)


def test_a_solution_is_matched_by_name(gridswarm, inside):
    inside("names-out-of-order")
    assert gridswarm.json("check", "case.json", "shuffled.csv")["cost"] == pytest.approx(9381.98, abs=0.005)
    assert "'East' names no single unit" in gridswarm.error("check", "eld3", "shuffled.csv")
    checked = gridswarm.json("check", "eld3", INPUTS / "unclear-refusals/unitsrow.csv")
    assert checked["cost"] == pytest.approx(8234.07, abs=0.005)


def test_workbooks(gridswarm, inside):
    inside("workbooks")
    plain, *others = (
        gridswarm.json("show", f"{name}.xlsx", "--demand", 850)["units"]
        for name in ["hiddenrow", "cr", "sst_renamed", "wb_renamed"]
    )
    assert [unit["c1"] for unit in plain] == [7.92, 7.85, 7.97]
    assert others == [plain] * 3
    assert "is hidden" in gridswarm.run("show", "hiddenrow.xlsx", "--demand", 850).stderr
    assert "without its value" in gridswarm.error("show", "formula_xlsxwriter.xlsx", "--demand", 850)
    assert "a date or a time" in gridswarm.error("show", "time.xlsx", "--demand", 850)


def test_a_workbook_keeps_its_times_and_percentages(gridswarm):
    book = openpyxl.Workbook()
    for row in [["Unit", "Pmin (%)", "Pmax", "price"], ["A", 0.25, 200, 11], [], []]:
        book.active.append(row)
    book.active["B2"].number_format = "0%"
    load = book.create_sheet("Load")
    for row in [["When", "Load"], [44259.5, 120], [44259.25, 110], [44259, 100]]:
        load.append(row)
        load.cell(load.max_row, 1).number_format = "yyyy-mm-dd hh:mm"
    book.save(gridswarm.folder / "b.xlsx")
    case = gridswarm.json("show", "b.xlsx", "--demand-file", "b.xlsx")
    assert (case["demand"], case["units"][0]["p_min"]) == ([100, 110, 120], 50)


GENX = """Resource,Zone,DR,Existing_Cap_MW,Max_Cap_MW,Var_OM_Cost_per_MWh,Heat_Rate_MMBTU_per_MWh,Fuel,Min_Power,\
Ramp_Up_Percentage,Ramp_Dn_Percentage
turbine,1,0,200,-1,3,8,gas,0.25,0.5,0.75
river,2,0,100,-1,1,0,None,0,1,1
"""


@pytest.mark.parametrize(
    "fuels", ["Fuel,Cost_per_MMBtu,CO2\nNone,0,0\ngas,2.5,0.05", "Time_Index,gas,None\n0,0.05,0\n1,2,0\n2,3,0"]
)
def test_genx_takes_its_prices_from_another_file(gridswarm, fuels):
    (gridswarm.folder / "u.csv").write_text(GENX)
    (gridswarm.folder / "f.csv").write_text(fuels)
    assert "--fuel-prices FILE" in gridswarm.error("show", "u.csv", "--demand", 100)
    turbine, river = gridswarm.json("show", "u.csv", "--demand", 100, "--fuel-prices", "f.csv")["units"]
    assert [turbine[key] for key in ["p_min", "p_max", "c1", "ramp_up", "ramp_down"]] == [50, 200, 23, 100, 150]
    assert river["c1"] == 1


UNITS = "name,p_min,p_max,c1\nA,0,900,8\n"
YEAR = "time,load\n" + "".join(f"{1609459200 + 900 * k},100\n" for k in range(10_001))


@pytest.mark.parametrize(
    ("units", "load", "results"),
    [
        (UNITS, "hour,North side,South\n1,10,20\n2,30,50", [[10, 30], [30, 80]]),
        (UNITS, "date,kind,MW\n2021-03-04,real,10\n2021-03-04,plan,30", [10, 40]),
        (UNITS, 'hour,"North, east",South\n1,10,20\n2,30,50', [[10, 30], [30, 80]]),
        (UNITS, YEAR, [[100] * 96]),
        (UNITS, "load\n" + "7\n" * 10_001, [[7] * 24]),
        ("name,p_max,c1,status\nA,900,8,OP", "5", [5]),
        ("name,p_max,cost,price\nA,900,8,9", "5", [5]),
        ("name,minimal,p_max,c1\nA,1,900,8", "5", [5, 5]),
        ("p_min,p_max,c0,c1,c2,fuel cost\n1,900,1,8,0,2", "5", [5, 5]),
        ("p_min,p_max,c0,c1,c2,g\n1,900,1,8,0,2", "5", [5]),
        ("p_min (pu),p_max (pu),c1 ($/MWh)\n0,9,8", "5", [5, 5]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_each_cure_that_a_refusal_offers_works(gridswarm, units, load, results):
    (gridswarm.folder / "units.csv").write_text(units)
    (gridswarm.folder / "load.csv").write_text(load)
    cures = re.findall(r"--[a-z-]+ (?:'[^']*'|\S*[^\s,;])", gridswarm.error("show", *DAY.split()))
    assert [gridswarm.json("show", *DAY.split(), *shlex.split(cure))["demand"] for cure in cures] == results


@pytest.mark.parametrize(
    ("row", "units"),
    [("Fleet total,150,500,30", 2), ("All units,150,500,", 2), ("Total Energies,150,400,30", 3), ("C,150,500,30", 3)],
)
def test_a_row_is_a_total_if_both_its_name_and_its_figures_say_so(gridswarm, tmp_path, row, units):
    (tmp_path / "u.csv").write_text(f"Unit,Pmin,Pmax,c1\nA,100,300,20\nB,50,200,40\n{row}\n")
    assert len(gridswarm.json("show", "u.csv", "--demand", 300)["units"]) == units


def test_a_few_numbered_periods_of_a_date_may_not_be_hours(gridswarm, tmp_path):
    (tmp_path / "d.csv").write_text("SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND\n2025-01-14,1,400\n2025-01-14,2,410\n")
    assert "--period-hours" in gridswarm.run("show", "eld3", "--demand-file", "d.csv").stderr


@pytest.mark.parametrize(("count", "is_in_doubt"), [(24, False), (96, True)])
def test_96_numbered_periods_may_be_quarters(gridswarm, tmp_path, count, is_in_doubt):
    (tmp_path / "d.csv").write_text("period,demand\n" + "".join(f"{k + 1},400\n" for k in range(count)))
    assert ("--period-hours" in gridswarm.run("show", "eld3", "--demand-file", "d.csv").stderr) == is_in_doubt


@pytest.mark.parametrize("undated", [0, 1, 2])
def test_a_time_among_dates_is_refused(gridswarm, tmp_path, undated):
    rows = [f"{'' if k == undated else '2024-03-01 '}0{k}:00,400\n" for k in range(3)]
    (tmp_path / "d.csv").write_text("time,demand\n" + "".join(rows))
    assert f"row {undated + 2}: this row has no date" in gridswarm.error("show", "eld3", "--demand-file", "d.csv")
