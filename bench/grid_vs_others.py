"""Times gridswarm beside SCIP on valve points with a network and on heat, and beside PYPOWER on the DC optimum.

    python3 bench/grid_vs_others.py [--seconds S] [MATPOWER_FILE ...]

Needs `pip install pyscipopt pypower`. Prints Markdown. Each side uses one thread, and neither is timed while it reads.
"""

import argparse
import json
import re
import subprocess
import time
from pathlib import Path

import numpy as np
from markdown_rows import print_heading, print_row
from pypower.api import ppoption, rundcopf  # type: ignore[import-not-found, import-untyped, unused-ignore]
from scip_model import Json, run_scip, scip_version

ROOT = Path(__file__).parents[1]
NETWORKS = [str(ROOT / "tests/data/grid" / name) for name in ("mesh-valves.json", "eld40-areas.json")]
HEAT = ["chp4", "chp5", "chp7", "chp24"]


def gridswarm(*words: str) -> Json:
    done = subprocess.run([ROOT / "build/gridswarm", *words, "--json"], check=True, capture_output=True)
    return dict(json.loads(done.stdout))


def middle_proof(*words: str) -> Json:
    proofs = sorted((gridswarm("prove", *words, "--no-search") for _ in range(5)), key=lambda proof: proof["seconds"])
    if proofs[2]["status"] != "optimal":
        raise SystemExit(f"the proof did not close {words[0]}")
    return proofs[2]


def compare_with_scip(seconds: float) -> None:
    print(scip_version())
    print_heading("case", "cost", "ms", "SCIP cost", "SCIP gap", "SCIP ms", "ratio")
    for name in NETWORKS + HEAT:
        ours, other = middle_proof(name), run_scip(gridswarm("show", name), seconds)
        print_row(
            *(Path(name).stem, f"{ours['cost']:.4f}", f"{ours['seconds'] * 1e3:.2f}", f"{other.cost:.4f}"),
            "closed" if other.closed else f"{other.cost - other.bound:.4g}",
            *(
                f"{other.seconds * 1e3:.0f}",
                ("" if other.closed else "over ") + f"{other.seconds / ours['seconds']:.0f}",
            ),
        )


def pypower_case(path: Path) -> Json:
    text = re.sub(r"%.*", "", path.read_text(errors="replace"))
    case: Json = {"version": "2", "baseMVA": float(re.findall(r"mpc.baseMVA\s*=\s*([\d.]+)", text)[0])}
    for name, rows in re.findall(r"mpc\.(bus|gen|branch|gencost)\s*=\s*\[(.*?)\]", text, re.DOTALL):
        case[name] = np.array([row.split() for row in rows.split(";") if row.split()], dtype=float)
    case["gen"] = np.pad(case["gen"], ((0, 0), (0, 25)))[:, :21]
    return case


def compare_with_pypower(paths: list[Path]) -> None:
    print_heading("file", "buses", "cost", "ms", "PYPOWER's cost, relative", "PYPOWER ms", "ratio")
    for path in paths:
        ours, case = middle_proof(str(path), "--network", "dc"), pypower_case(path)
        began = time.process_time()
        other = rundcopf(case, ppoption(VERBOSE=0, OUT_ALL=0, OPF_IGNORE_ANG_LIM=True))
        seconds = time.process_time() - began
        print_row(
            *(path.stem, len(case["bus"]), f"{ours['cost']:.4f}", f"{ours['seconds'] * 1e3:.1f}"),
            f"{other['f'] / ours['cost'] - 1:+.0e}" if other["success"] else "it failed",
            *(f"{seconds * 1e3:.0f}", f"{seconds / ours['seconds']:.1f}"),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="MATPOWER cases")
    parser.add_argument("--seconds", type=float, default=60, help="for SCIP on each case")
    arguments = parser.parse_args()
    if arguments.files:
        compare_with_pypower(arguments.files)
    compare_with_scip(arguments.seconds)


if __name__ == "__main__":
    main()
