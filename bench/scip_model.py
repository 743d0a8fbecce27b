"""States a case of one period exactly for SCIP, and times its proof. Needs `pip install pyscipopt`."""

import itertools
import math
import time
from dataclasses import dataclass
from typing import Any

import pyscipopt as scip  # type: ignore[import-not-found, import-untyped, unused-ignore]

GAP = 0.001
Json = dict[str, Any]


@dataclass
class Outcome:
    closed: bool
    seconds: float
    nodes: int
    cost: float
    bound: float


def add_cost(model: Any, cost: Any) -> None:
    model.addCons(model.addVar(lb=None, obj=1) >= cost)


def add_curve(model: Any, curve: Json, p: Any) -> Any:
    """The cost of output p on one curve, as an expression."""
    cost = curve["c0"] + curve["c1"] * p + curve["c2"] * p * p
    if curve.get("c3"):
        cost += curve["c3"] * p * p * p
    if not curve.get("valve_amplitude"):
        return cost
    ripple = model.addVar(lb=0, ub=abs(curve["valve_amplitude"]))
    wave = curve["valve_amplitude"] * scip.sin(curve["valve_frequency"] * (curve["p_min"] - p))
    model.addCons(ripple >= wave)
    model.addCons(ripple >= -wave)
    return cost + ripple


def add_fuels(model: Any, fuels: list[Json], p: Any) -> Any:
    """Each fuel has an output of its own, which rests at the fuel's lower end, free of charge, unless it is chosen."""
    choices, outputs, costs = [], [], []
    for fuel in fuels:
        low = fuel["p_min"]
        chosen = model.addVar(vtype="B")
        own = model.addVar(lb=low, ub=fuel["p_max"])
        model.addCons(own - low <= (fuel["p_max"] - low) * chosen)
        resting = fuel["c0"] + low * (fuel["c1"] + low * (fuel["c2"] + low * fuel.get("c3", 0)))
        choices.append(chosen)
        outputs.append(own - low * (1 - chosen))
        costs.append(add_curve(model, fuel, own) - resting * (1 - chosen))
    model.addCons(scip.quicksum(choices) == 1)
    model.addCons(scip.quicksum(outputs) == p)
    return scip.quicksum(costs)


def add_unit(model: Any, unit: Json) -> Any:
    low, high = unit["p_min"], unit["p_max"]
    if "p_previous" in unit:
        low = max(low, unit["p_previous"] - unit.get("ramp_down", float("inf")))
        high = min(high, unit["p_previous"] + unit.get("ramp_up", float("inf")))
    p = model.addVar(lb=low, ub=high)
    for start, end in unit.get("zones", []):
        if end > low and start < high:
            above = model.addVar(vtype="B")
            model.addCons(p <= start + (high - start) * above)
            model.addCons(p >= low + (end - low) * above)
    add_cost(model, add_fuels(model, unit["fuels"], p) if "fuels" in unit else add_curve(model, unit, p))
    return p


def add_chp_unit(model: Any, unit: Json) -> tuple[Any, Any]:
    """The region is cut into trapezoids between the heats of its corners, and the unit chooses one."""
    corners = unit["region"]
    edges = list(zip(corners, corners[1:] + corners[:1], strict=True))
    heats = sorted({heat for _, heat in corners})
    choices, powers, chosen_heats = [], [], []
    for low, high in itertools.pairwise(heats):
        crossing = [(a, b) for a, b in edges if min(a[1], b[1]) <= low and high <= max(a[1], b[1])]
        sides = [[a[0] + (b[0] - a[0]) * (h - a[1]) / (b[1] - a[1]) for h in (low, high)] for a, b in crossing]
        sides.sort(key=sum)
        for left, right in zip(sides[::2], sides[1::2], strict=True):
            choices.append(model.addVar(vtype="B"))
            weights = [model.addVar() for _ in range(4)]
            model.addCons(scip.quicksum(weights) == choices[-1])
            powers += [weight * power for weight, power in zip(weights, left + right, strict=True)]
            chosen_heats += [weight * heat for weight, heat in zip(weights, [low, high] * 2, strict=True)]
    p = model.addVar(lb=min(corners)[0], ub=max(corners)[0])
    h = model.addVar(lb=heats[0], ub=heats[-1])
    for terms, total in ((choices, 1), (powers, p), (chosen_heats, h)):
        model.addCons(scip.quicksum(terms) == total)
    add_cost(model, add_curve(model, unit, p) + unit["h1"] * h + unit["h2"] * h * h + unit["ph"] * p * h)
    return p, h


def add_heat(model: Any, case: Json) -> list[Any]:
    """Returns the power of the CHP units."""
    points = [add_chp_unit(model, unit) for unit in case["chp_units"]]
    heats = [heat for _, heat in points]
    for unit in case.get("heat_units", []):
        heats.append(model.addVar(lb=unit["h_min"], ub=unit["h_max"]))
        add_cost(model, unit["c0"] + unit["h1"] * heats[-1] + unit["h2"] * heats[-1] * heats[-1])
    model.addCons(scip.quicksum(heats) == case["heat_demand"])
    return [power for power, _ in points]


def add_network(model: Any, case: Json, outputs: list[Any]) -> None:
    network = case["network"]
    scale = case["demand"] / sum(bus.get("load", 0) for bus in network["buses"])
    angles = {bus["name"]: model.addVar(lb=None) for bus in network["buses"]}
    surplus = {bus["name"]: -scale * bus.get("load", 0) for bus in network["buses"]}
    for unit, p in zip(case["units"], outputs, strict=True):
        surplus[unit["bus"]] = surplus[unit["bus"]] + p
    for link in network.get("lines", []) + network.get("ties", []):
        limit = link.get("limit")
        flow = model.addVar(lb=None if limit is None else -limit, ub=limit)
        surplus[link["from"]] = surplus[link["from"]] - flow
        surplus[link["to"]] = surplus[link["to"]] + flow
        if "reactance" in link:
            turn = angles[link["from"]] - angles[link["to"]] - math.radians(link.get("shift", 0))
            model.addCons(flow == network.get("base_mva", 100) / link["reactance"] * turn)
    for balance in surplus.values():
        model.addCons(balance == 0)


def exact_model(case: Json) -> Any:
    """Of one period. No case that we compare on has a cap on emission or a cost on a tie, so those are left out."""
    model = scip.Model()
    outputs = [add_unit(model, unit) for unit in case["units"]]
    if "chp_units" in case:
        outputs += add_heat(model, case)
    if "network" in case:
        add_network(model, case, outputs)
        return model
    supply = scip.quicksum(outputs)
    if wind := case.get("wind"):
        farms = scip.quicksum(model.addVar(ub=farm.get("p_max"), obj=farm["cost"]) for farm in wind["farms"])
        model.addCons(farms <= wind["penetration"] * case["demand"])
        supply += farms
    if loss := case.get("loss"):
        base = loss.get("base_mva", 1)
        for p, row in zip(outputs, loss["B"], strict=True):
            supply -= scip.quicksum(b / base * p * q for q, b in zip(outputs, row, strict=True))
        supply -= scip.quicksum(b * p for p, b in zip(outputs, loss.get("B0", []), strict=False))
        supply -= base * loss.get("B00", 0)
    model.addCons(supply == case["demand"])
    return model


def run_scip(case: Json, seconds: float) -> Outcome:
    model = exact_model(case)
    model.hideOutput()
    model.setParams({"timing/clocktype": 1, "limits/time": seconds, "limits/absgap": GAP})
    start = time.process_time()
    model.optimize()
    spent = time.process_time() - start
    closed = model.getStatus() in ("optimal", "gaplimit")
    return Outcome(closed, spent, model.getNTotalNodes(), model.getPrimalbound(), model.getDualbound())


def scip_version() -> str:
    return f"SCIP {scip.Model().version()}, PySCIPOpt {scip.__version__}"
