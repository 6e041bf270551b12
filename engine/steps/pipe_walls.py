"""What ``pipes`` and ``pumps`` both read of a pipe: its wall, its fittings and its limits."""

from __future__ import annotations

import re

from ..errors import CauceError
from ..hydraulics.pressure_pipes import CONSTANTS
from ..places import coefficients
from .parameters import Inputs
from .records import Record

_FITTING = re.compile(r"(?:([0-9]{1,6})\s*[x×*]?\s*)?(\S+)")
_ENLARGEMENT = re.compile(r"enlargement_([1-9][0-9]{0,5}(?:\.[0-9]+)?)")
_ABSURD = 1e8  # for any amount, in its own unit
_LEAST_BORE_MM = 5  # anything less was typed in metres or inches


def check_velocities(inputs: Inputs) -> None:
    if inputs["MIN_VELOCITY"] >= inputs["MAX_VELOCITY"]:
        raise CauceError("MIN_VELOCITY is not below MAX_VELOCITY: correct one of them.")


def put_settings(record: Record, inputs: Inputs) -> None:
    record.put_all(
        hw_const=CONSTANTS[inputs["CONSTANT"]],
        v_min_ms=inputs["MIN_VELOCITY"],
        v_max_ms=inputs["MAX_VELOCITY"],
    )


def amount(record: Record, name: str) -> float:
    """Zero if it is empty."""
    value = record.number(name) or 0.0
    if value < 0:
        raise CauceError(f"{name} is {value:g}: give zero or more.")
    if value > _ABSURD:
        raise CauceError(f"{name} is {value:g}, which is too large: check its unit.")
    return value


def diameter(record: Record, name: str) -> float:
    """In metres, from a field in millimetres."""
    value = record.positive(name)
    if value < _LEAST_BORE_MM:
        raise CauceError(f"{name} is {value:g}: give the inside diameter in millimetres.")
    return value / 1000


def roughness(record: Record, given: str, used: str, inputs: Inputs) -> float:
    table = {row["key"]: float(row["c"]) for row in coefficients("hazen_williams")}
    own = record.number(given)
    c = record.put(used, (inputs["HAZEN_C"] or table[inputs["WALL"]]) if own is None else own)
    if not 40 <= c <= 170:
        raise CauceError(f"The Hazen-Williams C is {c:g}: give one from 40 to 170 in {given}.")
    return float(c)


def fittings(record: Record, name: str, has_exit: bool = False) -> tuple[float, tuple[float, ...]]:
    """The sum of their K, and the diameter after each sudden enlargement. With ``has_exit`` the
    exit counts once, listed or not.
    """
    table = {row["key"]: float(row["k"]) for row in coefficients("pipe_fittings")}
    total, wider = table["exit"] * has_exit, []
    for item in filter(None, map(str.strip, re.split(r"[,;+\n]", record.text(name).lower()))):
        match = _FITTING.fullmatch(item)
        count, key = (int(match[1] or 1), match[2]) if match else (0, "")
        if widening := _ENLARGEMENT.fullmatch(key):
            wider += [float(widening[1]) / 1000] * min(count, 1000)
        elif key not in table:
            known = ", ".join((*table, "enlargement_200"))
            raise CauceError(f"In {name}, “{item}” is not a fitting: write one of {known}.")
        elif not (has_exit and key == "exit"):
            total += count * table[key]
    return total, tuple(wider)
