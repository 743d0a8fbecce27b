"""The calls that a release's tables of digests hold. N is the population, T the generations and D the dimension.

Sizes are odd, so that the last vector of a population or of a point is part full on every CPU target.
"""

from collections.abc import Iterator
from typing import Any

Listing = list[dict[str, Any]]

CONSTRAINTS = ("proportional", "slack", "corner", "penalty")
CASES = ("eld15", "eld10-fuels", "eld6-wind", "eed10", "mixed.json", "mixed-day.json", "short-day.json")


def other_value(parameter: dict[str, Any]) -> float:
    """A value in the parameter's range that is not its default. A whole number stays whole."""
    default = float(parameter["default"])
    if default != int(default):
        return round(0.7 * default, 9)
    return default - 1 if default - 1 > parameter["min"] or default == parameter["max"] else default + 1


def each_algorithm(algorithm: dict[str, Any]) -> Iterator[str]:
    a = f"algorithm={algorithm['name']}"
    yield f"solve eld13 {a} N=13 T=24"
    yield f"solve short-day.json {a} N=7 T=12"
    yield f"solve rosenbrock {a} D=7 shift N=19 T=40"
    yield f"solve mixed.json {a} N=9 T=30 coordinates={'native' if 'cpo' in a else 'unit'}"
    yield f"solve griewank {a} D=3 N=4 evaluations=101 coordinates=unit seed={2**64 - 3} first-run=70001"
    yield f"solve eld3 {a} runs=1 evaluations=700"
    yield f"solve eld40 {a} N=35 T=30"
    yield f"minimize bowl {a} D=11 N=21 T=120"
    yield f"minimize terraces {a} D=5 N=9 T=60 runs=3"
    if algorithm["parameters"]:
        changed = " ".join(f"{p['name']}={other_value(p):g}" for p in algorithm["parameters"])
        yield f"solve eld6 {a} N=11 T=20 {changed}"
        yield f"minimize bowl {a} D=6 N=11 T=40 {changed}"


def named(algorithms: Listing, functions: Listing, cases: Listing) -> Iterator[str]:
    for algorithm in algorithms:
        if algorithm["name"] != "auto":
            yield from each_algorithm(algorithm)
    for case in CASES:
        for how in CONSTRAINTS:
            yield f"solve {case} algorithm=de N=11 T=12 constraints={how}"
            yield f"solve {case} algorithm=pso N=27 T=60 constraints={how} coordinates=unit"
    for case in cases:
        yield f"solve {case['name']} algorithm=tlbo N=5 T=3"
    for how in CONSTRAINTS:
        yield f"solve ded5 algorithm=ga N=9 T=10 constraints={how}"
        yield f"solve eld140 algorithm=gwo N=9 T=10 constraints={how}"
    for case in ("eed10", "mixed.json", "mixed-day.json"):
        for goal in ("objective=emission", "objective=loss", "weight=0.3", "objective=loss weight=0.6 price-factor=25"):
            yield f"solve {case} algorithm=de N=9 T=8 {goal}"
    yield "solve mixed.json algorithm=de N=9 T=20 penalty=7.5"
    # Near the least and the greatest demand, where a repair runs out of room.
    for demand in (740, 1410):
        for how in CONSTRAINTS:
            yield f"solve eld6 algorithm=woa N=9 T=8 demand={demand} constraints={how}"
    yield "solve eld6 algorithm=de N=9 T=0"
    # Above 1024 members, ranks come from sorting. `step` makes ties.
    yield "solve step algorithm=pfa D=2 N=1031 T=4 runs=1"
    yield "solve step algorithm=lshade D=3 N=1101 T=12 runs=1"
    yield "solve eld6 algorithm=sparrow N=1027 T=3 runs=1"
    # Large enough that two threads share one run.
    for name in ("de", "pso", "gwo", "tlbo", "lshade", "ipoa"):
        yield f"solve sphere algorithm={name} D=67 shift N=1003 T=3 runs=1"
    yield "solve eld6 algorithm=de N=5 T=5 runs=37"
    yield "solve branin algorithm=de N=5 T=300"
    yield "solve schwefel-2.22 algorithm=de D=701 N=5 T=2"
    for function in functions:
        if function["name"].startswith("cec"):
            continue
        size = "" if function["dimensions"] else " D=7"
        yield f"solve {function['name']} algorithm=de{size} N=9 T=12"
        if function["shiftable"]:
            yield f"solve {function['name']} algorithm=pso{size and ' D=13'} shift N=9 T=12"


def cec(functions: Listing) -> Iterator[str]:
    for function in functions:
        if function["name"].startswith("cec"):
            yield f"solve {function['name']} algorithm=de D=10 N=5 T=8 runs=1"


def may_improve(cases: Listing) -> Iterator[str]:
    for case in cases:
        yield f"solve {case['name']} N=9 T={3 if case['name'].startswith('ded') else 50}"
    for case in CASES:
        yield f"solve {case} N=5 T=20"
    yield "solve eld13 N=9 T=120"
    yield "solve eld40 runs=1 cpu-only"
    yield "solve mixed.json cpu-only"
    yield "solve mixed-day.json N=9 T=100"
    for goal in ("objective=emission", "objective=loss", "weight=0.3"):
        yield f"solve eed10 N=7 T=10 {goal}"
        yield f"solve mixed-day.json N=5 T=5 {goal}"
    yield "solve rosenbrock D=5 N=7 T=100"
    yield "solve rastrigin D=2 shift N=9 T=500 runs=1"
    yield "solve rastrigin D=7 shift cpu-only"
    yield "solve elliptic D=103 shift T=60"
    yield "solve schwefel-2.22 D=701 N=5 T=90"
    yield "minimize bowl D=5 evaluations=12000"
    yield "minimize terraces D=5 N=9 T=200"
    yield "front eed6 points=5 N=5 T=10"
    yield "front eed10 points=7 N=9 T=40"
    yield "front eld6 against=loss points=4 algorithm=de N=9 T=20"
    yield "front mixed.json points=5 N=9 T=30"
    yield "front mixed-day.json points=4 N=5 T=5"
    for case in ("eld3", "eld3-smooth", "eld6", "eld6-wind", "eld10-fuels", "eld13", "eld15", "eed10", "mixed.json"):
        yield f"prove {case}"
    yield "prove eld6 demand=5000"
    for case in ("eld40", "eld140", "short-day.json", "mixed-day.json", "ded5"):
        yield f"prove {case} steps=20000"
