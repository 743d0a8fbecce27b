from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

version: str

def options_of(command: str, /) -> dict[str, bool]: ...
def run_command(
    name: str, given: dict[str, list[bytes]], progress: Callable[[float], object] | None
) -> tuple[str, list[str]]: ...
def minimize(
    function: Callable[[NDArray[np.float64]], NDArray[np.float64]],
    low: list[float],
    high: list[float],
    given: dict[str, list[bytes]],
    /,
) -> str: ...

class Case:
    def __init__(self, text: str, /) -> None: ...
    def output_names(self) -> list[str]: ...
    def evaluate(self, dispatches: NDArray[np.float64], /) -> NDArray[np.float64]: ...
