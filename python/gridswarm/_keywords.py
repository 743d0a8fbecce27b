"""Fills in the library's structs from keyword arguments. A keyword that is None keeps the struct's default."""

import os
import threading
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from . import _core
from ._algorithm import own_algorithm_of
from ._errors import bad_setting
from ._labelled import demand_as_csv, has_words, in_order_of, is_series, loss_as_csv
from ._values import (
    as_flag,
    as_floats,
    as_json,
    as_number,
    as_small_whole_number,
    as_text,
    as_texts,
    as_whole_number,
    is_frame,
    is_path,
)

Keywords = Mapping[str, Any]
Converter = Callable[[Any, str], Any]
Struct = TypeVar("Struct")


def refuse_unknown(function: str, given: Keywords, known: Any) -> None:
    """`known` is one of the TypedDicts of _options.py."""
    for keyword in given:
        if keyword not in known.__optional_keys__:
            raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}")


def filled_in(struct: Struct, given: Keywords, **converters: Converter) -> Struct:
    for keyword, convert in converters.items():
        if (value := given.get(keyword)) is not None:
            setattr(struct, keyword, convert(value, keyword))
    return struct


def as_parameters(value: Any, keyword: str) -> dict[str, float]:
    try:
        pairs = dict([text.split("=", 1) for text in as_texts(value, keyword)] if isinstance(value, str) else value)
    except (TypeError, ValueError):
        raise bad_setting(keyword, f'must be a dict such as {{"F": 0.7}}, got {value!r}') from None
    return {str(name): as_number(number, f'{keyword}["{name}"]') for name, number in pairs.items()}


def as_shard(value: Any) -> tuple[int, int]:
    if value is None:
        return 0, 1
    try:
        index, count = value.split("/") if isinstance(value, str) else value
    except (TypeError, ValueError):
        raise bad_setting("shard", f"needs a part and the number of parts, such as (2, 8), got {value!r}") from None
    return as_whole_number(index, "shard"), as_whole_number(count, "shard")


def settings_of(given: Keywords) -> _core.SettingsOverrides:
    settings = _core.SettingsOverrides()
    if (own := own_algorithm_of(given.get("algorithm"), threading.get_ident())) is not None:
        settings.set_own_algorithm(own)
        given = {**given, "algorithm": None}
    return filled_in(
        settings,
        given,
        seed=lambda value, keyword: as_whole_number(value, keyword, 2**64 - 1),
        parameters=as_parameters,
        **dict.fromkeys(["algorithm", "constraints", "coordinates", "precision", "objective", "against"], as_text),
        **dict.fromkeys(["runs", "first_run", "population", "iterations", "evaluations"], as_whole_number),
        **dict.fromkeys(["penalty", "weight", "price_factor"], as_number),
    )


def set_start(settings: _core.SettingsOverrides, problem: _core.Problem, x0: Any, notices: _core.Notices) -> None:
    if x0 is not None:
        settings.set_start(
            problem, as_path(x0, "x0") if is_path(x0) else in_order_of(problem, x0, "x0", notices), notices
        )


def execution_of(given: Keywords) -> _core.Execution:
    return filled_in(
        _core.Execution(),
        given,
        backend=as_text,
        cuda_schedule=as_text,
        devices=lambda value, keyword: [as_small_whole_number(one, keyword) for one in as_texts(value, keyword)],
        threads=as_small_whole_number,
        cpu_target=as_text,
        curve_points=as_small_whole_number,
        time_limit=as_number,
    )


def output_files_of(given: Keywords, problem: object) -> _core.OutputFiles:
    files = filled_in(_core.OutputFiles(), given, out=as_text, plot=as_text, gap=as_flag)
    inputs: list[Any] = [problem, *map(given.get, ("demand", "demand_file", "loss", "fuel_prices", "x0", "algorithm"))]
    files.inputs = [os.fsdecode(path) for path in inputs if is_path(path)]
    return files


def problem_options_of(given: Keywords) -> _core.ProblemOptions:
    options = filled_in(
        _core.ProblemOptions(),
        given,
        demand_file=as_path,
        base_mva=as_number,
        columns=as_texts,
        variables=as_texts,
        demand_columns=as_texts,
        demand_range=as_text,
        fuel_prices=as_path,
        network=as_word,
        period_hours=as_number,
        commitment=as_flag,
        reserve=lambda value, keyword: (
            as_word(value, keyword) if isinstance(value, str) else repr(as_number(value, keyword))
        ),
        heat_demand=as_series,
        dimension=as_small_whole_number,
        shift=as_flag,
        cec_data=as_text,
    )
    if (demand := given.get("demand")) is not None:
        if options.demand_file:
            raise bad_setting("demand", "and demand_file cannot both be given")
        set_demand(options, demand)
    if (loss := given.get("loss")) is not None:
        set_loss(options, loss)
    return options


def as_path(value: Any, keyword: str) -> str:
    if path := as_text(value, keyword):
        return path
    raise bad_setting(keyword, "needs the path of a file, but is empty")


def as_word(value: Any, keyword: str) -> str:
    if word := as_text(value, keyword):
        return word
    raise bad_setting(keyword, "must not be empty; give None to leave it out")


def as_series(value: Any, keyword: str) -> list[float]:
    if is_series(value) and not has_words(value.index):
        value = value.sort_index(kind="stable")
    values = as_floats(value, keyword)
    if values.ndim > 1 or values.size == 0:
        raise bad_setting(keyword, f"must be a number, or one number for each period; got the shape {values.shape}")
    return [as_number(one, keyword) for one in values.ravel().tolist()]


def set_demand(options: _core.ProblemOptions, demand: Any) -> None:
    if is_path(demand):
        try:
            float(path := as_path(demand, "demand"))
        except ValueError:
            options.demand_file = as_path(demand, "demand")
        else:
            options.demand = as_number(path, "demand")
        return
    if is_series(demand) or is_frame(demand):
        options.demand_csv = demand_as_csv(demand)
        return
    values = as_floats(demand, "demand")
    if values.ndim == 0:
        options.demand = as_number(demand, "demand")
    elif values.ndim == 1 and values.size > 0:
        options.demands = [as_number(value, f"demand[{k}]") for k, value in enumerate(values.tolist())]
    else:
        raise bad_setting("demand", f"must be a number, or one number for each period; got the shape {values.shape}")


def set_loss(options: _core.ProblemOptions, loss: Any) -> None:
    if is_path(loss):
        options.loss_file = as_path(loss, "loss")
    elif is_frame(loss):
        options.loss_csv = loss_as_csv(loss)
    elif isinstance(loss, Mapping):
        options.loss_json = as_json(loss, "loss")
    elif (matrix := as_floats(loss, "loss")).ndim == 2 and matrix.size > 0:
        options.loss_matrix = matrix.tolist()
    else:
        raise bad_setting("loss", f"must be the matrix B, with a row for each unit; got the shape {matrix.shape}")
