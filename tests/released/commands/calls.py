"""The command lines that record.py runs with a release. Between them they use every option of every command.

They run in a folder that holds inputs/, and the release's own files/ and studies/.
"""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Call:
    line: str
    may_improve: bool = False  # Only the keys and the types of its output are promised.
    names: str = ""  # What its message must name. An unknown option would give the same exit status.


BRIEF = "-a de --runs 2 --population 5 --iterations 3"
TABLE = "inputs/units.csv --columns name,p_min,p_max,c2,c1,c0"
LOSS = "--loss inputs/loss.txt --base-mva 100"
DAY = "--demand-file inputs/demand.csv"
SEARCH = (
    "--algorithm de --runs 2 --first-run 3 --population 5 --evaluations 24 --seed 18446744073709551615 "
    "--set F=0.7 --set CR=0.3 --coordinates unit --backend cpu --threads 1 --cpu-target portable --time-limit 600"
)
WEIGHTED = "--objective loss --weight 0.4 --price-factor 30"
NO_CEC_DATA = "cec2022:1 --dimension 10 --cec-data absent"

# The files that a release writes, and that later ones must read. Without --out, a file is the standard output.
FILES = {
    "case.json": "show inputs/mixed.json --json",
    "day.json": "show inputs/mixed-day.json --json",
    "eld3.json": "show eld3 --json",
    "result.json": f"solve inputs/mixed.json {BRIEF} --curve-points 2 --cpu-target portable --out result.json",
    "day-result.json": f"solve inputs/short-day.json {BRIEF} --out day-result.json",
    "function-result.json": f"solve rastrigin --dimension 3 --shift {BRIEF} --out function-result.json",
    "dispatch.csv": f"solve inputs/mixed.json {BRIEF} --out dispatch.csv",
    "schedule.csv": f"solve inputs/short-day.json {BRIEF} --out schedule.csv",
    "point.csv": f"solve rastrigin --dimension 3 --shift {BRIEF} --out point.csv",
    "proof.json": "prove inputs/mixed.json --json",
    "day-proof.json": "prove inputs/short-day.json --gap 50 --json",
    "front.json": "front inputs/mixed.json --points 3 --runs 1 --iterations 20 --out front.json",
}

# Each is kept as a finished folder. One that does not use `auto`, whose runs may improve, is also kept half finished.
STUDIES = {
    "plan": Call("study inputs/plan.json"),
    "auto": Call("study --problems eld3,branin --runs 3 --population 5 --iterations 3", may_improve=True),
}


def study_of_every_case(names: list[str]) -> str:
    """This one is kept without any run. A folder holds its cases, so an edit to a built-in one may bar resuming it."""
    return f"study --problems {','.join(names)} -a de --runs 1 --population 4 --iterations 0"


def solving() -> Iterator[Call]:
    yield from (Call(line) for line in FILES.values() if line.startswith("solve"))
    yield Call(f"solve {TABLE} --demand 200 {LOSS} {SEARCH} {WEIGHTED} --curve-points 2 --no-bound --json")
    yield Call(f"solve {TABLE} {DAY} {BRIEF} --constraints corner --plot day.svg --json")
    yield Call(f"solve {TABLE} --demand inputs/demand.csv {BRIEF} --constraints=slack --json")
    yield Call(f"solve eed6 {BRIEF} --objective emission --backend auto --devices 0 --json")
    yield Call(f"solve eld3 {BRIEF} --constraints penalty --penalty 1 --json")
    yield Call("solve eld3 -a pso --runs 1 --json")
    yield Call("solve eld3 --runs 1 --json", may_improve=True)
    yield Call("solve eld3")
    yield Call(f"solve {NO_CEC_DATA}", names="absent")


def checking() -> Iterator[Call]:
    yield Call("check eld3 inputs/eld3-dispatch.txt --json")
    yield Call("check eld3 inputs/eld3-dispatch.txt --demand 850.01 --json")
    yield Call("check eld3 inputs/eld3-dispatch.txt --demand 850.01 --tolerance 0.02 --json")
    yield Call("check eld3 inputs/eld3-dispatch.txt --claimed 8234.07 --json")
    yield Call("check eld3 inputs/eld3-dispatch.txt --claimed 8230.07 --json")
    yield Call(f"check {TABLE} inputs/units-dispatch.txt --demand 200 {LOSS} --json")
    yield Call(f"check {TABLE} inputs/units-schedule.txt {DAY} --json")
    yield Call("check sphere inputs/point.txt --dimension 2 --claimed 25 --json")
    yield Call(f"check {NO_CEC_DATA} inputs/point.txt", names="absent")


def proving_and_tracing() -> Iterator[Call]:
    yield Call(f"prove {TABLE} --demand 200 {LOSS} --gap 0.01 --time-limit 600 --no-search --json", may_improve=True)
    yield Call(f"prove {TABLE} {DAY} --json", may_improve=True)
    yield Call("prove eld3 --demand 5000 --json")
    front = f"front {TABLE} {LOSS} --against loss --points 3"
    yield Call(f"{front} --demand 200 {SEARCH} --constraints slack --out front.csv --json", may_improve=True)
    yield Call(f"{front} {DAY} {BRIEF} --devices 0 --out front.json --plot front.svg", may_improve=True)
    yield Call(f"{front} --demand 200 {BRIEF} --penalty 1 --json", may_improve=True)


def studying() -> Iterator[Call]:
    table = f"study --problems {TABLE} --out study --json"
    yield Call(f"{table} --demand 200 {LOSS} {SEARCH} {WEIGHTED} --constraints slack")
    yield Call(f"{table} {DAY} {BRIEF} --penalty 50 --devices 0 --shard 2/2")
    sizes = "--runs 2 --population 5 --iterations 3 --out study --json"
    yield Call(f"study --problems sphere --algorithms gwo,woa --dimension 2 --shift {sizes}")
    yield Call(f"study zhang2024 --problems eld40 --algorithms poa {sizes}")
    yield Call(f"study --problems {NO_CEC_DATA} --out study", names="absent")
    for name in ("plan-finished", "plan-half", "auto-finished"):
        yield Call(f"report studies/{name} --out merged --json")
    options = "--control theirs --alpha 0.1 --tolerance 2 --out merged --json"
    yield Call(f"report studies/auto-finished inputs/their-runs.csv {options}")


def reading_released_files() -> Iterator[Call]:
    for name in ("case.json", "day.json", "eld3.json"):
        yield Call(f"show files/{name} --json")
    yield Call(f"solve files/case.json {BRIEF} --json")
    yield Call("prove files/case.json --json", may_improve=True)
    yield Call(f"front files/case.json --points 2 {BRIEF} --json", may_improve=True)
    yield Call(f"study --problems files/eld3.json {BRIEF} --out study --json")
    for name in ("result.json", "dispatch.csv", "proof.json"):
        yield Call(f"check files/case.json files/{name} --json")
    for name in ("day-result.json", "schedule.csv", "day-proof.json"):
        yield Call(f"check inputs/short-day.json files/{name} --json")
    for name in ("function-result.json", "point.csv"):
        yield Call(f"check rastrigin files/{name} --dimension 3 --shift --json")


def showing() -> Iterator[Call]:
    yield Call(f"show {TABLE} --demand 200 {LOSS} --json")
    yield Call(f"show {TABLE} {DAY} --json")
    for what in ("cases", "algorithms", "functions"):
        yield Call(f"list {what} --json")
    yield Call("list devices --json", may_improve=True)
    yield Call("selftest --json", may_improve=True)
    yield from map(Call, ("--version", "--help", "-h", "solve --help"))


def failing() -> Iterator[Call]:
    yield Call("solve eld3 --demand 5000 --json")
    yield Call("")
    yield Call("slove eld3", names="slove")
    yield Call("solve eld3 --rusn 3 --json", names="--rusn")
    yield Call("solve eld3 --runs 0 --json", names="--runs")
    yield Call("solve absent.json --json", names="absent.json")
    yield Call("check eld3 inputs/point.txt --json", names="point.txt")
    yield Call("study inputs/plan.json --seed 2 --out studies/plan-finished --json", names="seed")
    yield Call(
        "solve eld3 --backend cpu --population 10000000 --runs 10000000 --iterations 1000 --curve-points 1000000"
    )


def all_calls() -> list[Call]:
    groups = (solving, checking, proving_and_tracing, studying, reading_released_files, showing, failing)
    return [call for group in groups for call in group()]
