"""Records what a release does, in data/VERSION, for later builds to be checked against. See README.md."""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from commands import calls, patterns
from commands.workspace import RELEASED, Workspace, files_under
from digests import calls as digest_calls

REPORT_FOLDERS = ("figures", "tables")


class Recorder:
    def __init__(self, build: Path, data: Path, scratch: Path) -> None:
        self.build = build
        self.data = data
        self.scratch = scratch

    def workspace(self) -> Workspace:
        """A fresh one, with all that has been recorded so far."""
        return Workspace(self.build / "gridswarm", self.data, Path(tempfile.mkdtemp(dir=self.scratch)))

    def listing(self, what: str) -> Any:
        return json.loads(self.workspace().run(f"list {what} --json").stdout)

    def require_every_option(self) -> None:
        space = self.workspace()
        lines = [call.line.replace("=", " ").split() for call in calls.all_calls()]
        for command in re.findall(r"^  ([a-z]+)  ", space.run("--help").stdout, re.MULTILINE):
            options = set(re.findall(r"^  (?:-\w,)?(--[a-z-]+)", space.run(f"{command} --help").stdout, re.MULTILINE))
            used = {word for words in lines if words[:1] == [command] for word in words}
            if missing := sorted(options - used - {"--help"}):
                sys.exit(f"commands/calls.py needs a call of `{command}` with {' '.join(missing)}")

    def digests(self) -> None:
        cache = (self.build / "CMakeCache.txt").read_text()
        source, compiler = (
            re.findall(rf"^{name}:\w+=(.*)", cache, re.MULTILINE)[0]
            for name in ("CMAKE_HOME_DIRECTORY", "CMAKE_CXX_COMPILER")
        )
        fill = self.scratch / "fill"
        sources = [str(RELEASED / "digests" / name) for name in ("fill.cpp", "table.cpp")]
        flags = [
            "-std=c++20",
            "-ffp-contract=off",
            f"-I{source}/include",
            f"-L{self.build}",
            f"-Wl,-rpath,{self.build}",
        ]
        subprocess.run([compiler, *flags, *sources, "-lgridswarm", "-o", str(fill)], check=True)
        algorithms, functions, cases = map(self.listing, ("algorithms", "functions", "cases"))
        tables = {
            "named.txt": digest_calls.named(algorithms, functions, cases),
            "cec.txt": digest_calls.cec(functions),
            "may-improve.txt": digest_calls.may_improve(cases),
        }
        (self.data / "digests").mkdir()
        for name, lines in tables.items():
            table = self.data / "digests" / name
            table.write_text("".join(f"{line}\n" for line in lines))
            subprocess.run([fill, RELEASED / "inputs", table], check=True)

    def files(self) -> None:
        space = self.workspace()
        (self.data / "files").mkdir()
        for name, line in calls.FILES.items():
            printed = space.run(line).stdout
            text = (space.folder / name).read_bytes() if "--out" in line else printed.encode()
            (self.data / "files" / name).write_bytes(text)

    def study(self, name: str, line: str, part: str = "", left_out: tuple[str, ...] = ()) -> dict[str, Any]:
        """Keeps the folder without its report, which any build makes again. Returns its entry in studies.json."""
        space = self.workspace()
        # One thread makes the batches the same on any machine.
        space.run(f"{line} {part} --backend cpu --threads 1 --out {name}")
        report = [file for file in files_under(space.folder / name) if file.startswith((*REPORT_FOLDERS, "report."))]
        ignore = shutil.ignore_patterns(*REPORT_FOLDERS, "report.html", ".lock", *left_out)
        shutil.copytree(space.folder / name, self.data / "studies" / name, ignore=ignore)
        return {"line": line, "report": sorted(report)} if name.endswith("finished") else {"line": line}

    def studies(self) -> None:
        index = {}
        for name, call in calls.STUDIES.items():
            index[f"{name}-finished"] = self.study(f"{name}-finished", call.line)
            if not call.may_improve:
                # A shard holds a different third of each problem's runs, so that gaps lie before and after them.
                index[f"{name}-half"] = self.study(f"{name}-half", call.line, "--shard 1/3")
        line = calls.study_of_every_case([case["name"] for case in self.listing("cases")])
        index["cases-unstarted"] = self.study("cases-unstarted", line, left_out=("batches", "*runs.*"))
        (self.data / "studies.json").write_text(json.dumps(index, indent=1) + "\n")

    def commands(self) -> None:
        with (self.data / "commands.jsonl").open("w", encoding="utf-8") as table:
            for call in calls.all_calls():
                outcome = self.workspace().outcome(call.line)
                if call.names not in outcome["message"] or (outcome["status"] == 2 and call.line and not call.names):
                    sys.exit(f"`gridswarm {call.line}` did not do what commands/calls.py expects: {outcome['message']}")
                entry = {"line": call.line, "names": call.names, "outcome": pattern_of(call, outcome)}
                print(json.dumps(entry, separators=(",", ":"), ensure_ascii=False), file=table)


def pattern_of(call: calls.Call, outcome: dict[str, Any]) -> dict[str, Any]:
    describe = patterns.shape_of if call.may_improve else patterns.values_of
    printed = outcome["json"]
    if call.line.startswith("list") and not call.may_improve:
        printed = patterns.listing_of(printed)
    elif printed is not None and not call.line.startswith("show"):  # A case keeps even its description.
        printed = describe(printed)
    files = {name: describe(contents) for name, contents in outcome["files"].items()}
    return {"status": outcome["status"], "json": printed, "files": files}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the release's build folder, with gridswarm and libgridswarm.so")
    parser.add_argument("--out", type=Path, help="where to write; by default data/VERSION")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    if missing := [name for name in ("gridswarm", "libgridswarm.so") if not (build / name).exists()]:
        parser.error(f"{build} has no {missing[0]}; build the release there first")
    if "GRIDSWARM_SHARED" not in os.environ:
        parser.error("set GRIDSWARM_SHARED to the folder that holds the CEC data in cec/")
    version = subprocess.check_output([build / "gridswarm", "--version"], text=True).split()[1]
    out = arguments.out or RELEASED / "data" / version
    if out.exists():
        parser.error(f"{out} exists, and a release is recorded only once; give --out to write elsewhere")
    with tempfile.TemporaryDirectory() as scratch:
        recorder = Recorder(build, Path(scratch, "data"), Path(scratch))
        recorder.data.mkdir()
        recorder.require_every_option()
        recorder.files()
        recorder.studies()
        recorder.commands()
        recorder.digests()
        shutil.copytree(recorder.data, out)
    print(f"recorded gridswarm {version} in {out}")


if __name__ == "__main__":
    main()
