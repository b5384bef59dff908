"""Errors for keyword arguments that are not taken, which say what to use in their place."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

# How other libraries spell our arguments.
_OUR_NAMES = {
    "archive_size": "capacity",
    "constraint_violation": "violations",
    "constraints": "violations",
    "crowding_func": "thinning",
    "cv": "violations",
    "direction": "senses",
    "directions": "senses",
    "epsilon": "resolution",
    "epsilons": "resolution",
    "max_size": "capacity",
    "maximise": "senses",
    "maximize": "senses",
    "maxsize": "capacity",
    "pop_size": "population_size",
    "ref": "reference",
    "ref_point": "reference",
    "reference_point": "reference",
    "sense": "senses",
    "truncate_size": "capacity",
    "truncation": "thinning",
    "violation": "violations",
    "weights": "senses",
}

_ONE_PER_POINT = "of solutions with equal objectives the first is always kept, so leave it out"
_ONE_SORT = "there is only one way of sorting into ranks, so leave it out"
_NOT_NEEDED = {
    "duplicate_elimination": _ONE_PER_POINT,
    "nd": _ONE_SORT,
    "nds": _ONE_SORT,
    "similar": _ONE_PER_POINT,
}

# These describe the rows of one call, and an adapter supplies them itself.
_NOT_SETTINGS = ("violations", "skip_failed")


def unknown_keyword(caller: str, name: str, accepted: Sequence[str]) -> TypeError:
    """The error for a keyword that is not among the `accepted` ones. The Rust code calls it too."""
    our_name = _OUR_NAMES.get(name.lower())
    if our_name in accepted:
        advice = f"use {our_name}= instead"
    else:
        advice = f"its keywords are {', '.join(accepted)}"
        if name in _NOT_NEEDED:
            advice = f"{_NOT_NEEDED[name]}; {advice}"
    return TypeError(f"{caller}() got an unexpected keyword argument {name!r}: {advice}")


def settings_of(function: Callable[..., Any]) -> tuple[str, ...]:
    """The settings that an adapter may pass on to one of the package's functions or classes."""
    parameters = inspect.signature(function).parameters.values()
    keywords = [each.name for each in parameters if each.kind is each.KEYWORD_ONLY]
    return tuple(name for name in keywords if name not in _NOT_SETTINGS)


def check_settings(
    caller: str,
    settings: Mapping[str, Any],
    accepted: Sequence[str],
    senses_from: str | None = None,
) -> None:
    """Refuses unknown settings, and `senses` if they come from the framework, as `senses_from`."""
    if senses_from is not None:
        if "senses" in settings:
            raise TypeError(f"{caller}() does not take senses: they come from {senses_from}")
        accepted = [name for name in accepted if name != "senses"]
    for name in settings:
        if name not in accepted:
            raise unknown_keyword(caller, name, accepted)


def capacity_from(capacity: int | None, alias: str, value: int | None) -> int | None:
    """The capacity, which a framework's users may also give by that framework's name for it."""
    if capacity is not None and value is not None:
        raise TypeError(f"{alias} is another name for capacity; give only one of them")
    return value if capacity is None else capacity
