"""Runs the examples of docs/guide, and compares what they print with what the pages show.

Each page starts in an empty folder. A block that follows "as `NAME`:" is saved there as a file. In a `console` block,
each line that starts with `$ ` is run by the shell, and a line `...` stands for any lines of output. tests/python runs
the `pycon` blocks. `sh` blocks install things, and are not run.
"""

import os
import re
import subprocess
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
GUIDE = ROOT / "docs" / "guide"
COMMAND_PAGES = sorted({page.name for page in GUIDE.glob("*.md")} - {"python.md", "your-own-algorithm.md", "cpp.md"})


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)


def save_files(text, folder):
    for name, contents in re.findall(r"\bas\s`([\w.]+)`:\n\n```\w+\n(.*?)^```$", text, re.DOTALL | re.MULTILINE):
        (folder / name).write_text(contents)


def without_machine(output):
    """Takes out the times, the processor and the notice that there is no GPU."""
    output = re.sub(r"^gridswarm: running on the CPU.*\n", "", output, flags=re.MULTILINE)
    return re.sub(r" in [\d.]+ s( on .*)?$", " in some time", output, flags=re.MULTILINE)


def matches(shown, printed):
    lines = without_machine(shown).splitlines(keepends=True)
    pattern = "".join(r"(?:.*\n)+?" if line == "...\n" else re.escape(line) for line in lines)
    return re.fullmatch(pattern, without_machine(printed)) is not None


def run_commands(text, gridswarm):
    save_files(text, gridswarm.folder)
    commands = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(text, "console")), re.MULTILINE)
    assert commands
    status = 0
    for command, shown in commands:
        # `echo $?` must see the status of the command before it.
        script = (
            f'gridswarm() {{ "$0" "$@"; }}; python() {{ "$GRIDSWARM_PYTHON" "$@"; }}; (exit {status}); {command} 2>&1'
        )
        done = subprocess.run(
            ["env", "COLUMNS=100", "bash", "-c", script, gridswarm.path],
            cwd=gridswarm.folder,
            capture_output=True,
            text=True,
            timeout=900,
        )
        status = done.returncode
        printed = done.stdout + done.stderr
        assert matches(shown, printed), f"$ {command}\nThe page shows:\n{shown}\nThe command printed:\n{printed}"


def test_only_times_the_machine_and_marked_lines_may_differ():
    shown = "cost 1.5\n...\n9 evaluations in 0.1 s on cpu (avx2, 2 threads)\n"
    printed = "cost 1.5\nloss 2\n9 evaluations in 3.0 s on cuda (A100)\n"
    assert matches(shown, printed)
    for old, new in [("1.5", "1.6"), ("1.5", "1.55"), ("9 ev", "8 ev"), ("loss 2\n", ""), ("(A100)\n", "\nmore\n")]:
        assert not matches(shown, printed.replace(old, new))


@pytest.mark.parametrize("page", COMMAND_PAGES)
def test_the_commands_print_and_draw_what_the_page_shows(gridswarm, page):
    text = (GUIDE / page).read_text()
    run_commands(text, gridswarm)
    for figure in re.findall(r"^!\[.*\]\((.*)\)$", text, re.MULTILINE):
        assert (GUIDE / figure).read_text() == (gridswarm.folder / figure).read_text()


def test_the_cpp_program_prints_what_the_page_shows(gridswarm):
    """Links to the library in the build folder. tests/package covers `find_package` on an installed copy."""
    library = Path(gridswarm.path).with_name("libgridswarm.so")
    if not library.exists():
        pytest.skip(f"{library} is not built")
    text = (GUIDE / "cpp.md").read_text()
    save_files(text, gridswarm.folder)
    (gridswarm.folder / "build").mkdir()
    compiler = [os.environ.get("CXX", "c++"), "-std=c++20", f"-I{ROOT / 'include'}", f"-Wl,-rpath,{library.parent}"]
    subprocess.run([*compiler, "main.cpp", library, "-o", "build/dispatch"], cwd=gridswarm.folder, check=True)
    run_commands(text, gridswarm)


def test_the_page_on_ones_own_algorithm_prints_what_it_shows(gridswarm, python):
    run_commands((GUIDE / "your-own-algorithm.md").read_text(), gridswarm)


def test_the_excerpt_of_a_new_algorithm_is_from_the_example():
    [excerpt] = blocks((ROOT / "docs/internals/adding-an-algorithm.md").read_text(), "cpp")
    assert textwrap.indent(excerpt, "  ") in (ROOT / "examples/own/jaya.hpp").read_text()
