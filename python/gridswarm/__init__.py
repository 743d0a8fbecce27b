"""Economic load dispatch by batched population search, on CUDA GPUs and SIMD CPUs.

>>> import gridswarm
>>> round(gridswarm.solve("eld40", backend="cpu").summary.best, 2)
121412.54
"""

from . import _core
from ._case import Case, Evaluation, load_case
from ._commands import available, check, front, prove, report, solve, study
from ._errors import Error, InfeasibleError, InputError, MachineError, Notice
from ._minimize import OptimizeResult, minimize
from ._results import Assessment, Front, Point, Points, Proof, Report, Result, Run, Runs, Summary

__version__: str = _core.version

__all__ = [
    "Assessment",
    "Case",
    "Error",
    "Evaluation",
    "Front",
    "InfeasibleError",
    "InputError",
    "MachineError",
    "Notice",
    "OptimizeResult",
    "Point",
    "Points",
    "Proof",
    "Report",
    "Result",
    "Run",
    "Runs",
    "Summary",
    "available",
    "check",
    "front",
    "load_case",
    "minimize",
    "prove",
    "report",
    "solve",
    "study",
]
