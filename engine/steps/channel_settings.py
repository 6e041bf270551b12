"""What a channel's row is given: typed values first, then parameters, then tables."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from ..errors import CauceError
from ..fields import FIELDS
from ..hydraulics import channel_tables as tables
from ..hydraulics.linings import Lining
from .declarations.channels import PARAMETERS
from .parameters import Inputs
from .records import Record, stored

PARAMETER, TABLE, DESIGN = "=", "~", ":"
GIVEN = "Given by the engineer"
_DECLARED = {parameter.name: parameter for parameter in PARAMETERS}
_BUILT = ("ch_shape", "side_hv", "lining")  # a check changes none of these


class Settings:
    """``ch_filled`` lists what the last run wrote. A value that still matches it is filled
    again, so that new parameters take effect; one that does not is the engineer's.
    """

    def __init__(self, record: Record, inputs: Inputs) -> None:
        self.record, self.inputs = record, inputs
        self.checks = inputs["MODE"] == "check"
        self._filled: dict[str, str] = {}
        for name, mark, old in re.findall(
            r"(\w+)([=~:])(\S+)", str(record.before.get("ch_filled"))
        ):
            if name in FIELDS and not record.is_locked(name) and self._written(name) == old:
                if self.checks and mark != TABLE:
                    self._filled[name] = mark
                else:
                    record.values[name] = None

    def _written(self, name: str) -> str:
        value = self.record.values.get(name)
        return f"{value:.9g}" if isinstance(value, int | float) else str(value)

    def fill(self, name: str, value: Any, mark: str) -> None:
        if value is not None and self.record.values.get(name) in (None, ""):
            self.record.values[name] = stored(name, value)
            self._filled[name] = mark

    def close(self) -> None:
        listed = (f"{name}{mark}{self._written(name)}" for name, mark in self._filled.items())
        self.record.values["ch_filled"] = " ".join(sorted(listed)) or None

    def _offer(self, name: str, parameter: str) -> None:
        value = self.inputs[parameter]
        if name in self._filled and name not in _BUILT and value != _DECLARED[parameter].default:
            self.record.values[name] = None
        self.fill(name, None if value == "lining" else value, PARAMETER)

    def number(self, name: str, parameter: str) -> float | None:
        """Within the parameter's range, whoever gave it."""
        self._offer(name, parameter)
        value, limits = self.record.number(name), _DECLARED[parameter]
        if value is not None and not limits.minimum <= value <= limits.maximum:
            raise CauceError(
                f"{name} is {value:g}: give a value from {limits.minimum:g} to {limits.maximum:g}."
            )
        return value

    def word(self, name: str, parameter: str) -> str:
        self._offer(name, parameter)
        return self.record.choice(name, dict(_DECLARED[parameter].options)) or "lining"

    def roughness(self, lining: Lining) -> float:
        given, key = self.number("manning_n", "MANNING_N"), self.word("n_case", "N_CASE")
        row = tables.roughness_cases().get(key)
        value = given or (float(row["usual"]) if row else lining.manning_n)
        self.fill("manning_n", value, TABLE)
        self.record.put("n_source", GIVEN if given else row["source"] if row else lining.n_source)
        if row and not float(row["min"] or 0) <= value <= float(row["max"] or 1):
            self.record.warn(f"Manning's n of {value:g} is outside the range of the row {key}.")
        return value

    def permissible(self, lining: Lining) -> Callable[[float], float]:
        """The velocity, by depth."""
        given, key = self.number("v_max_ms", "MAX_VELOCITY"), self.word("v_case", "V_CASE")
        is_permanent = self.word("ch_flow", "FLOW_KIND") == "permanent"
        if not given and key in tables.BY_DEPTH:
            name, parameter = (
                ("fc_kgcm2", "STRENGTH") if key == "concrete_grade" else ("cohes_kpa", "COHESION")
            )
            if (strength := self.number(name, parameter)) is None:
                raise CauceError(f"{name} is empty: fill it in, or give {parameter}.")
            self.record.put("v_source", tables.BY_DEPTH[key])
            return lambda depth: round(tables.velocity_at_depth(key, strength, depth), 3)
        row = tables.velocity_cases().get(key)
        value = given or (float(row["velocity"]) if row else lining.permissible(is_permanent))
        self.record.put("v_source", GIVEN if given else row["source"] if row else lining.v_source)
        return lambda depth: value
