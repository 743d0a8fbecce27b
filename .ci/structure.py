"""Checks the layout of the tree: includes, namespaces, the names of types, and references to the manual.

Run it as `python3 .ci/structure.py [WORD...]`. With words, it prints only the findings that contain one of them.
"""

import posixpath
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import cpp_outline

# The folders of host/, lowest first. A folder may include those on earlier lines, kernels/ and the public headers.
LAYERS = [
    ["limits"],
    ["text", "numerics"],
    ["tables", "scripts", "network", "commitment", "heat"],
    ["case"],
    ["stats", "functions", "own"],
    ["dispatch", "envelope"],
    ["grid"],
    ["decomposition"],
    ["day"],
    ["proof"],
    ["import"],
    ["search"],
    ["front"],
    ["export"],
    ["study"],
    ["report", "tune"],
    ["cli"],
]
LEVEL = {folder: level for level, folders in enumerate(LAYERS) for folder in folders}

# The command line and Python are fronts on the library. Beside their own files and the public headers, they may include
# only the headers that start with one of these paths.
FRONTS: dict[str, tuple[str, ...]] = {
    "host/cli/": ("host/limits/", "host/text/"),
    "python/": (),
    "examples/own/": ("kernels/algorithms/",),  # An algorithm in a file of its own is kernel code.
    "examples/": (),
}

# A folder's namespace is its name, or another form of it where C++ or the public interface has taken the word.
PLURAL = {"case": "cases", "export": "exports", "front": "fronts", "import": "imports", "tune": "tuning"}
# A template of another library has to be specialised in that library's namespace.
FOREIGN_NAMESPACES = {"std", "fmt", "nlohmann"}
# These define the same types, and each target compiles against one of the definitions.
TWIN_HEADERS = {"kernels/lanes/scalar.hpp", "kernels/lanes/vector.hpp"}
# What these files say of the manual is data: the frozen output of a release, and the made-up trees of our tests.
QUOTING_FILES = ("tests/released/data/", "tests/ci/")

PUBLIC = "include/"
LIBRARY = (PUBLIC, "host/", "kernels/")

Tree = dict[str, str]  # The text of each file, by its path from the root.


def cpp_files(tree: Tree, *folders: str) -> list[str]:
    return [path for path in tree if path.startswith(folders) and path.endswith((".hpp", ".cpp", ".cu", ".cuh"))]


def host_folder(path: str) -> str | None:
    return path.split("/")[1] if path.startswith("host/") else None


def resolve_include(tree: Tree, path: str, name: str) -> str | None:
    """The file of ours that `path` gets by including `name`, or None if it belongs to another library."""
    candidates = (posixpath.normpath(posixpath.join(base, name)) for base in (posixpath.dirname(path), "", PUBLIC))
    return next((candidate for candidate in candidates if candidate in tree), None)


def objection_to_include(path: str, header: str) -> str | None:
    if header.startswith(PUBLIC):
        return None
    if path.startswith(PUBLIC):
        return "a public header may include only public headers"
    for front, allowed in FRONTS.items():
        if path.startswith(front):
            return None if header.startswith((front, *allowed)) else f"{front} must go through the public headers"
    if header.startswith("kernels/"):
        return None
    if path.startswith("kernels/"):
        return "kernels/ may include only itself and the public headers"
    user, used = host_folder(path), host_folder(header)
    if used is None:
        return "the library may not include files from outside itself"
    if user != used and user in LEVEL and used in LEVEL and LEVEL[used] >= LEVEL[user]:
        return f"host/{used} is not in a lower layer than host/{user}"
    return None


def check_includes(tree: Tree) -> Iterator[str]:
    for folder in sorted({str(host_folder(path)) for path in cpp_files(tree, "host/")} - LEVEL.keys()):
        yield f"host/{folder}: has no layer; add it to LAYERS in .ci/structure.py"
    for path in cpp_files(tree, *LIBRARY, *FRONTS):
        for line, name in cpp_outline.includes(tree[path]):
            if header := resolve_include(tree, path, name):
                if objection := objection_to_include(path, header):
                    yield f"{path}:{line}: includes {header}, but {objection}"
            elif path.startswith(PUBLIC) and not re.fullmatch(r"\w+", name):
                yield f"{path}:{line}: includes {name}, but users need have only the standard library"


def check_namespaces(tree: Tree) -> Iterator[str]:
    for path in cpp_files(tree, *LIBRARY):
        folder = host_folder(path) or "kernels"
        own = "gridswarm" if path.startswith(PUBLIC) else f"gridswarm::{PLURAL.get(folder, folder)}"
        for line, name in cpp_outline.outline(tree[path]).namespaces:
            is_own = f"{name}::".startswith(f"{own}::")
            # Any source may define public functions, but only a public header may declare them.
            defines_public = name == "gridswarm" and path.endswith((".cpp", ".cu"))
            if not (is_own or defines_public or name.split("::")[0] in FOREIGN_NAMESPACES):
                yield f"{path}:{line}: opens namespace {name}, but this folder's namespace is {own}"


def check_type_names(tree: Tree) -> Iterator[str]:
    # For each name, the place of each different type that has it.
    places: dict[str, dict[str, str]] = defaultdict(dict)
    for path in cpp_files(tree, *LIBRARY):
        # Within one file, the definitions of a name are the branches of an #if.
        for line, name, alias_of in {found.name: found for found in cpp_outline.outline(tree[path]).types}.values():
            if alias_of and alias_of.endswith(f"::{name}"):
                continue  # This only brings a name into another namespace.
            identity = "twins" if path in TWIN_HEADERS else alias_of or path
            places[name].setdefault(identity, f"{path}:{line}")
    for name, types in places.items():
        first, *others = types.values()
        if others:
            yield f"{first}: the type {name} shares its name with {', '.join(others)}"


def without_fenced_code(markdown: str) -> str:
    return re.sub(r"^ *```.*?^ *```", lambda code: "\n" * code[0].count("\n"), markdown, flags=re.M | re.S)


def anchors(markdown: str) -> set[str]:
    """The names that GitHub gives to the headings of a page."""
    found: set[str] = set()
    for heading in re.findall(r"^#+ +(.*?) *$", without_fenced_code(markdown), flags=re.M):
        words = re.sub(r"\]\([^)]*\)", "", heading).lower()
        first = anchor = re.sub(r"[^\w\- ]", "", words).replace(" ", "-")
        repeats = 0
        while anchor in found:
            repeats += 1
            anchor = f"{first}-{repeats}"
        found.add(anchor)
    return found


def references(path: str, text: str) -> Iterator[tuple[int, str, str]]:
    """The line, the path from the root and the anchor of each page that is cited and each Markdown link."""
    for number, line in enumerate(text.splitlines(), 1):
        for page, anchor in re.findall(r"(?<![\w/.-])(docs/[\w/.-]+\.\w+)(?:#([\w-]+))?", line):
            yield number, page, anchor
    if path.endswith(".md"):
        for number, line in enumerate(without_fenced_code(text).splitlines(), 1):
            for target, anchor in re.findall(r"\]\(([^():#\s]*)(?:#([^()\s]*))?\)", re.sub(r"`[^`]*`", "", line)):
                joined = posixpath.join(posixpath.dirname(path), target)
                yield number, posixpath.normpath(joined) if target else path, anchor


def check_references(tree: Tree) -> Iterator[str]:
    folders = {str(folder) for path in tree for folder in Path(path).parents}
    for path, text in tree.items():
        if path.startswith(QUOTING_FILES):
            continue
        for line, target, anchor in dict.fromkeys(references(path, text)):
            if target not in tree and target not in folders:
                yield f"{path}:{line}: refers to {target}, which does not exist"
            elif anchor and target.endswith(".md") and anchor not in anchors(tree[target]):
                yield f"{path}:{line}: refers to #{anchor}, but {target} has no such heading"


def findings(tree: Tree) -> list[str]:
    return [*check_includes(tree), *check_namespaces(tree), *check_type_names(tree), *check_references(tree)]


def read_tree(root: Path) -> Tree:
    """Every file that Git does not ignore, whether or not it has been added."""
    listed = subprocess.check_output(["git", "ls-files", "-z", "-co", "--exclude-standard"], cwd=root, text=True)
    paths = sorted(path for path in listed.split("\0") if (root / path).is_file())
    return {path: (root / path).read_text(encoding="utf-8", errors="replace") for path in paths}


def main(root: Path, words: list[str]) -> int:
    found = [line for line in findings(read_tree(root)) if not words or any(word in line for word in words)]
    print(*found, f"structure: {len(found)} findings", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(Path(__file__).resolve().parents[1], sys.argv[1:]))
