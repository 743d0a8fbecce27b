"""Checks that every source and every public header compiles on its own, which a unity build does not show."""

import os
import sys

from build_commands import ROOT, count_failures, cpu_flags, joined_in


def main() -> int:
    compiler = [os.environ.get("CXX", "c++"), "-fsyntax-only", "-x", "c++"]
    commands = [
        [*compiler, *flags, str(source)]
        for unit, flags in cpu_flags().items()
        if len(sources := joined_in(unit)) > 1
        for source in sources
    ]
    headers = sorted(ROOT.glob("include/gridswarm/*.hpp"))
    commands += [[*compiler, "-std=c++20", f"-I{ROOT}/include", "-include", str(path), os.devnull] for path in headers]
    failures = count_failures(commands)
    print(f"{failures} of {len(commands)} files do not compile on their own")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
