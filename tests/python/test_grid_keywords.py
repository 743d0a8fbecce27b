import pandas as pd
import pytest

import gridswarm

pytestmark = pytest.mark.filterwarnings("ignore::gridswarm.Notice")

TWO_BUSES = """mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0; 2 1 90 0 0];
mpc.gen = [1 0 0 0 0 1 100 1 200 0; 2 0 0 0 0 1 100 1 200 0];
mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 20 0];
mpc.branch = [1 2 0 0.1 0 50 0 0 0 0 1];
"""


def test_a_series_gives_the_times_and_their_length():
    demand = pd.Series([850, 850], pd.date_range("2021-03-04", periods=2, freq="30min"))
    case = gridswarm.load_case("eld3", demand=demand)
    assert (case.period_hours, case.times) == (0.5, ["2021-03-04 00:00", "2021-03-04 00:30"])
    assert case.evaluate([[300, 400, 150]] * 2).cost == pytest.approx(gridswarm.check("eld3", [300, 400, 150]).cost)
    with pytest.raises(gridswarm.InputError, match="period_hours is 1, but the times"):
        gridswarm.load_case("eld3", demand=demand, period_hours=1)
    plain = gridswarm.load_case("eld3", demand=pd.Series([850, 900]), period_hours=2)
    assert (plain.period_hours, plain.times) == (2, [])


def test_a_frame_with_commitment_and_heat():
    units = pd.DataFrame(
        {
            "p_min": [10, None, None],
            "p_max": [200, None, None],
            "c1": [5, 3, None],
            "h1": [None, 1, 2],
            "h_max": [None, None, 80],
            "min_up": [3, None, None],
            "region": [None, [(10, 0), (10, 50), (90, 50), (90, 0)], None],
        }
    )
    case = gridswarm.load_case(units, demand=[80, 100], heat_demand=[40, 60], commitment=True, reserve=0)
    assert case.shape == (2, 4)
    found = case.evaluate([[0, 80, 40, 0], [10, 90, 50, 10]])
    assert found.cost == (240 + 40) + (50 + 270 + 50 + 20)
    assert case.to_dict()["units"][0]["commitment"]["min_up"] == 3
    assert gridswarm.load_case("eld3", reserve="5%").to_dict()["reserves"] == [{"share": 0.05}]


@pytest.mark.parametrize("command", [gridswarm.solve, gridswarm.prove])
def test_a_copper_plate_warns_of_its_overloads(tmp_path, command):
    path = tmp_path / "two.m"
    path.write_text(TWO_BUSES)
    with pytest.warns(gridswarm.Notice, match=r'L1 \(bus 1 to 2\) carries 90 MW against a limit of 50.*network="dc"'):
        command(path)
    assert gridswarm.check(path, [50, 40], network="dc").feasible
    assert not gridswarm.check(path, [90, 0], network="dc").feasible


def test_a_result_has_prices_and_flows(tmp_path):
    path = tmp_path / "two.m"
    path.write_text(TWO_BUSES)
    result = gridswarm.solve(path, network="dc")
    assert result.prices.ravel() == pytest.approx([10, 20])
    assert result.flows.ravel() == pytest.approx([50])


@pytest.mark.parametrize("name", ["uc10", "chp24", "ded10-reserve"])
def test_an_algorithm_of_your_own_is_feasible_on_a_grid(name):
    @gridswarm.algorithm(population=8)
    def drift(m):
        return m.x + m.uniform(size=m.dimension) * (m.best - m.x)

    result = gridswarm.solve(name, algorithm=drift, runs=2, iterations=5)
    assert all(gridswarm.check(name, run.solution).feasible for run in result.runs)


@pytest.mark.parametrize("name", ["eld13", "chp24", "ded5"])
def test_a_saved_schedule_is_checked_as_a_frame(tmp_path, name):
    best = gridswarm.solve(name, algorithm="de", runs=1, iterations=2, out=tmp_path / "d.csv").best
    found = gridswarm.check(name, pd.read_csv(tmp_path / "d.csv")[::-1])
    assert (found.feasible, found.cost) == (True, pytest.approx(best.cost, rel=1e-12))
