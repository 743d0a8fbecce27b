"""What can be known of the CUDA code without a GPU: the emulator's counters, the assembler's spills, and a model.

Needs a build with CUDA, and the emulator in the folder that GRIDSWARM_SHARED names. Prints Markdown. The exit status
is 1 if an aim is missed.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
MEMBERS = 50
PAPERS = ["icpo", "ipfa", "mco", "ipoa", "iscapbil"]
# The emulator counts a kernel's loads together, so all those of these algorithms' proposals count as gathers.
GATHERING = {"de", "ipfa", "mco", "ipoa"}
# Each second: instructions on doubles (half the published FLOPS), instructions of any kind (128 a cycle in each
# multiprocessor), and bytes of memory.
DEVICES = {"A100": (4.85e12, 19.5e12, 1.555e12), "RTX 4090": (0.645e12, 41.3e12, 1.008e12)}


def count(program: Path, algorithm: str, runs: int, generations: int) -> Counter[str]:
    """The totals of one search, and the sums over its kernels."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "stats.json"
        command = [
            f"{os.environ['GRIDSWARM_SHARED']}/softgpu/run",
            "--stats",
            str(file),
            str(program),
            "solve",
            "eld40",
        ]
        command += ["-a", algorithm, "--backend", "cuda", "--population", str(MEMBERS), "--runs", str(runs), "--json"]
        result = json.loads(subprocess.check_output([*command, "--iterations", str(generations)]))
        stats = json.loads(file.read_text())
    sums = Counter({"evaluations": sum(run["evaluations"] for run in result["runs"]), **stats["totals"]})
    for kernel in stats["kernels"]:
        sums.update({key: value for key, value in kernel.items() if isinstance(value, int)})
        if algorithm in GATHERING and "::propose" in kernel["name"]:
            sums.update(gathered=kernel["global_load_sectors"], gathered_ideal=kernel["global_load_sectors_ideal"])
    return sums


def spills() -> dict[str, int]:
    """The bytes that each kernel spills, with what it calls."""
    spilled = {}
    for stages in ("target", "algorithm", "problem"):
        with tempfile.TemporaryDirectory() as folder:
            command = ["nvcc", "-x", "cu", "-std=c++20", "-I.", "-DNDEBUG", "-DGRIDSWARM_TARGET=cuda", "--fmad=false"]
            command += ["--generate-code=arch=compute_75,code=[sm_80,sm_90]", "-Xptxas=-v", "--fatbin"]
            command += [f"kernels/registry/{stages}_stages.cpp", "-o", f"{folder}/out"]
            log = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stderr
        for entry in log.split("Compiling entry function ")[1:]:
            spilled[entry.splitlines()[0]] = sum(map(int, re.findall(r"(\d+) bytes spill", entry)))
    return spilled


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("algorithms", nargs="*", default=["de", "pso", "gwo", *PAPERS])
    parser.add_argument("--runs", type=int, default=1024)
    parser.add_argument("--generations", type=int, default=4)
    parser.add_argument("--no-spills", action="store_true", help="do not run the assembler")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "gridswarm")
    arguments = parser.parse_args()
    if "GRIDSWARM_SHARED" not in os.environ:
        parser.error("GRIDSWARM_SHARED is not set")

    columns = ["algorithm", "copies and waits", "sectors / ideal", "with gathers", "lane use", "instructions"]
    columns += ["on doubles", "bytes", *(f"model: {name}" for name in DEVICES)]
    print("| " + " | ".join(columns) + " |\n| --- |" + " ---: |" * (len(columns) - 1))
    met = True
    for algorithm in arguments.algorithms:
        # The difference between two lengths of search leaves out the start and the end.
        c = count(arguments.program, algorithm, arguments.runs, 1 + arguments.generations)
        c.subtract(count(arguments.program, algorithm, arguments.runs, 1))
        waits = sum(value for key, value in c.items() if key.endswith(("copies", "synchronisations")))
        sectors = c["global_load_sectors"] + c["global_store_sectors"]
        ideal = c["global_load_sectors_ideal"] + c["global_store_sectors_ideal"]
        excess = (sectors - c["gathered"]) / (ideal - c["gathered_ideal"])
        lane_use = c["thread_instructions"] / (32 * c["warp_instructions"])
        totals = (c["f64_thread_instructions"], c["thread_instructions"], 32 * sectors)
        doubles, instructions, traffic = (total / c["evaluations"] for total in totals)
        cells = [f"`{algorithm}`", str(waits), f"{excess:.3f}", f"{sectors / ideal:.3f}", f"{lane_use:.1%}"]
        cells += [f"{value:.0f}" for value in (instructions, doubles, traffic)]
        for double_rate, instruction_rate, bandwidth in DEVICES.values():
            computing = lane_use * min(double_rate / doubles, instruction_rate / instructions)
            cells.append(f"{min(computing, bandwidth / traffic) / 1e6:.0f} to {computing / 1e6:.0f}")
        print("| " + " | ".join(cells) + " |", flush=True)
        met &= waits == 0 and excess <= 1.15 and lane_use >= 0.85
    if not arguments.no_spills:
        spilled = spills()
        faults = [name for name, size in spilled.items() if size > 0]
        print(f"\n{len(faults)} of {len(spilled)} assembled kernels spill.")
        for name in faults:
            print(f"{spilled[name]} bytes: {name}")
        met &= bool(spilled) and not faults
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
