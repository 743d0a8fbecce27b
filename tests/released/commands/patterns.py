"""A pattern is a release's JSON output, with a wildcard wherever a later release is free to differ.

An object may gain keys. `["<each>", p]` is a list whose items all fit p, and `["<by name>", ...]` is a list that has,
among others and in any order, an object for each of the patterns that follow.
"""

import math
from collections.abc import Iterator
from typing import Any

ANYTHING, EACH, BY_NAME = "<anything>", "<each>", "<by name>"
WILDCARDS = {"<boolean>": (bool,), "<integer>": (int,), "<number>": (int, float), "<text>": (str,)}

FREE_KEYS = frozenset(
    {"seconds", "version", "backend", "processor"}  # These depend on the machine or the release.
    | {"description", "description_on_a_day", "description_on_a_function", "source"}  # Wording.
    | {"conditions", "untestable", "violations", "reason"}  # Wording.
    | {"lower_bound", "gap", "nodes", "nearest"}  # The proof may improve.
)
# What is kept of an output whose figures may improve.
FIXED_KEYS = frozenset({"format", "problem", "algorithm", "status", "ending"})


def shape_of(value: Any) -> Any:
    """A pattern of keys and types."""
    if isinstance(value, dict):
        return {key: item if key in FIXED_KEYS else shape_of(item) for key, item in value.items()}
    if isinstance(value, list):
        return [EACH, shape_of(value[0]) if value else ANYTHING]
    return next((name for name, types in WILDCARDS.items() if type(value) in types), ANYTHING)


def values_of(value: Any) -> Any:
    """A pattern of everything but the values of FREE_KEYS."""
    if isinstance(value, dict):
        free = {key for key, item in value.items() if key in FREE_KEYS and item is not None}
        return {key: shape_of(item) if key in free else values_of(item) for key, item in value.items()}
    return [values_of(item) for item in value] if isinstance(value, list) else value


def listing_of(rows: list[dict[str, Any]]) -> list[Any]:
    """A pattern of what `list` prints. A better cost may become a case's reference, and `auto` may change its sizes."""
    patterns = [{**shape_of(row), "name": "auto"} if row["name"] == "auto" else values_of(row) for row in rows]
    for pattern in patterns:
        if pattern["name"] != "auto" and "parameters" in pattern:
            pattern["parameters"] = [BY_NAME, *pattern["parameters"]]
        if pattern.get("reference"):
            pattern["reference"] = {"cost": "<number>", "status": "<text>"}
    return [BY_NAME, *patterns]


def fits(pattern: Any, value: Any) -> bool:
    """For a pattern that is no object and no list."""
    if pattern in WILDCARDS:
        return type(value) in WILDCARDS[pattern]
    if type(pattern) is float and type(value) in (int, float):
        # Reported costs come from the C library's sin and exp. The digests hold the solutions to the bit.
        return math.isclose(value, pattern, rel_tol=1e-11, abs_tol=1e-11)
    return type(value) is type(pattern) and bool(value == pattern)


def differences(pattern: Any, value: Any, place: str = "") -> Iterator[str]:
    """A sentence for each place where `value` does not fit `pattern`."""
    if pattern == ANYTHING:
        return
    if isinstance(pattern, dict) and isinstance(value, dict):
        for key, item in pattern.items():
            yield from differences(item, value[key], f"{place}/{key}") if key in value else [f"{place}/{key} is gone"]
    elif isinstance(pattern, list) and isinstance(value, list):
        yield from list_differences(pattern, value, place)
    elif isinstance(pattern, dict | list) or not fits(pattern, value):
        yield f"{place} was {pattern!r}, and is {value!r}"


def list_differences(pattern: list[Any], items: list[Any], place: str) -> Iterator[str]:
    if pattern[:1] == [BY_NAME]:
        yield from differences({p["name"]: p for p in pattern[1:]}, {item["name"]: item for item in items}, place)
        return
    if pattern[:1] == [EACH]:
        # A list of sentences may be empty, but a list of results must not be.
        pattern = [pattern[1]] * max(len(items), pattern[1] not in (ANYTHING, "<text>"))
    if len(pattern) != len(items):
        yield f"{place} has {len(items)} items, not {len(pattern)}"
        return
    for k, item in enumerate(items):
        yield from differences(pattern[k], item, f"{place}/{k}")
