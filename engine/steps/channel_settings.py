"""What a channel's row is given: typed values first, then parameters, then tables."""

from __future__ import annotations

from collections.abc import Callable

from ..errors import CauceError
from ..hydraulics import channel_tables as tables
from ..hydraulics.linings import Lining
from .declarations.channels import PARAMETERS
from .parameters import Inputs
from .records import Record
from .typed_values import DESIGN, PARAMETER, TABLE, fill, filled, forget, within

GIVEN = "Given by the engineer"
_DECLARED = {parameter.name: parameter for parameter in PARAMETERS}
_BUILT = ("ch_shape", "side_hv", "lining")  # a check changes none of these


class Settings:
    """A check keeps what the last run filled in, unless a table gave it."""

    def __init__(self, record: Record, inputs: Inputs) -> None:
        self.record, self.inputs = record, inputs
        self.checks = inputs["MODE"] == "check"
        forget(record, (PARAMETER, DESIGN) if self.checks else ())

    def _offer(self, name: str, parameter: str) -> None:
        value = self.inputs[parameter]
        is_new = value != _DECLARED[parameter].default
        if is_new and name in filled(self.record) and name not in _BUILT:
            self.record.values[name] = None
        fill(self.record, name, None if value == "lining" else value, PARAMETER)

    def number(self, name: str, parameter: str) -> float | None:
        """Within the parameter's range, whoever gave it."""
        self._offer(name, parameter)
        return within(self.record, name, _DECLARED[parameter])

    def word(self, name: str, parameter: str) -> str:
        self._offer(name, parameter)
        return self.record.choice(name, dict(_DECLARED[parameter].options)) or "lining"

    def roughness(self, lining: Lining) -> float:
        given, key = self.number("manning_n", "MANNING"), self.word("n_case", "N_CASE")
        row = tables.roughness_cases().get(key)
        value = given or (float(row["usual"]) if row else lining.manning_n)
        fill(self.record, "manning_n", value, TABLE)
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
