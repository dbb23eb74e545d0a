"""Looking up a method by the name that a caller gave. Private."""

from collections.abc import Mapping
from typing import TypeVar

_Value = TypeVar("_Value")


def chosen(table: Mapping[str, _Value], name: str, parameter: str) -> _Value:
    if name not in table:
        raise ValueError(f"{parameter} must be one of {', '.join(table)}; got {name!r}")
    return table[name]
