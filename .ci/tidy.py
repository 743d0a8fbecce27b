"""Runs clang-tidy once on every C++ and CUDA file, with the flags of the build where it has them.

With arguments, it checks only the translation units whose path contains one of them.
"""

import shutil
import subprocess
import sys
from pathlib import Path

from build_commands import ROOT, count_failures, cpu_flags, joined_in

COMMON_FLAGS = ["-std=c++20", f"-I{ROOT}", f"-I{ROOT}/include", '-DGRIDSWARM_VERSION="0"']
Job = tuple[Path, list[str]]


def cuda_jobs(sources: set[Path]) -> list[Job]:
    nvcc = shutil.which("nvcc")
    if nvcc is None:
        print("clang-tidy: skipping the CUDA code, which needs the headers that come with nvcc")
        return []
    toolkit = Path(nvcc).resolve().parents[1]
    flags = [
        *COMMON_FLAGS,
        *["-x", "cuda", "--cuda-host-only", f"--cuda-path={toolkit}", "-Wno-unknown-cuda-version"],
        *["-isystem", f"{toolkit}/include/cccl", "-DGRIDSWARM_TARGET=cuda"],
    ]
    return [(path, flags) for path in sources if path.name.endswith((".cu", "_stages.cpp", "_words.cpp"))]


def jobs() -> list[Job]:
    listed = subprocess.check_output(["git", "ls-files", "*.cpp", "*.cu"], cwd=ROOT, text=True)
    sources = {ROOT / name for name in listed.split()}
    built = cpu_flags()
    unities = [path for path in built if joined_in(path)]
    alone = sources - {source for path in unities for source in joined_in(path)}
    on_cpu = [*unities, *(path for path in alone if path.suffix == ".cpp")]
    # These need the toolkit's headers, and are built only where they are.
    on_cpu = [
        path for path in on_cpu if path in built or (path.parent.name != "gpu" and path.name != "nvrtc_headers.cpp")
    ]
    return cuda_jobs(sources) + [(path, built.get(path, COMMON_FLAGS)) for path in on_cpu]


def main() -> int:
    chosen = [job for job in jobs() if not sys.argv[1:] or any(word in str(job[0]) for word in sys.argv[1:])]
    tidy = ["clang-tidy-22", "--quiet", f"--config-file={ROOT}/.clang-tidy"]
    failures = count_failures([[*tidy, str(path), "--", *flags] for path, flags in chosen])
    print(f"clang-tidy: {failures} of {len(chosen)} translation units have findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
