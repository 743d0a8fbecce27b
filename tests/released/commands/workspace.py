"""A folder in which commands run, with copies of the inputs and of one release's files."""

import csv
import json
import shlex
import shutil
import subprocess
from pathlib import Path
from typing import Any

RELEASED = Path(__file__).resolve().parents[1]


def columns_of(file: Path) -> dict[str, list[str]]:
    with file.open(encoding="utf-8", newline="") as text:
        return {name: cells for name, *cells in zip(*csv.reader(text), strict=True)}


def number_or_text(cell: str) -> float | str:
    try:
        return float(cell)
    except ValueError:
        return cell


def contents_of(file: Path) -> Any:
    """The data of a JSON or CSV file. Of any other, and of a study's own record, only the presence is promised."""
    if file.suffix == ".csv":
        return {name: [number_or_text(cell) for cell in cells] for name, cells in columns_of(file).items()}
    return json.loads(file.read_bytes()) if file.suffix == ".json" and file.name != "study.json" else "written"


def files_under(folder: Path, pattern: str = "**/*") -> set[str]:
    return {str(file.relative_to(folder)) for file in folder.glob(pattern) if file.is_file() and file.name[0] != "."}


class Workspace:
    def __init__(self, program: Path, release: Path, folder: Path) -> None:
        self.program = program
        self.folder = folder
        for source in (RELEASED / "inputs", release / "files", release / "studies"):
            if source.exists():
                shutil.copytree(source, folder / source.name)

    def run(self, line: str, check: bool = True) -> subprocess.CompletedProcess[str]:
        command = [str(self.program), *shlex.split(line)]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", timeout=900)
        if check and done.returncode != 0:
            raise RuntimeError(f"`gridswarm {line}` ended with status {done.returncode}: {done.stderr}")
        return done

    def outcome(self, line: str) -> dict[str, Any]:
        """The exit status, the message, what --json printed, and the new files down to the top of a report's folder."""
        before = files_under(self.folder)
        done = self.run(line, check=False)
        written = (files_under(self.folder, "*") | files_under(self.folder, "*/*")) - before
        return {
            "status": done.returncode,
            "message": done.stderr,
            "json": json.loads(done.stdout) if "--json" in line and done.stdout else None,
            "files": {name: contents_of(self.folder / name) for name in sorted(written)},
        }
