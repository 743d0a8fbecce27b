"""Times one call of the Python package on one dispatch, where the cost of the call itself shows.

Run it with the package on PYTHONPATH: `PYTHONPATH=build/python python3 bench/python_calls.py`.
"""

import timeit
from collections.abc import Callable

import gridswarm


def microseconds(call: Callable[[], object]) -> float:
    timer = timeit.Timer(call)
    count, _ = timer.autorange()
    return 1e6 * min(timer.repeat(5, count)) / count


def main() -> None:
    case = gridswarm.load_case("eld40")
    dispatch = gridswarm.solve(case, runs=1, backend="cpu").runs[0].solution
    calls: dict[str, Callable[[], object]] = {
        "Case.evaluate": lambda: case.evaluate(dispatch),
        "check, by name": lambda: gridswarm.check("eld40", dispatch),
        "check, on a Case": lambda: gridswarm.check(case, dispatch),
    }
    times = {name: microseconds(call) for name, call in calls.items()}
    print("| one dispatch of eld40 | microseconds | against Case.evaluate |\n| --- | ---: | ---: |")
    for name, time in times.items():
        print(f"| {name} | {time:.1f} | {time / times['Case.evaluate']:.1f} |")


if __name__ == "__main__":
    main()
