"""The limits on pressure pipes, their nodes and pump stations, read from a row's own figures."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .site import Check

Values = Mapping[str, Any]


def _known(*rules: tuple[str, Any, Any, bool, str]) -> list[Check]:
    return [Check(*rule) for rule in rules if None not in rule]


def velocity_rules(row: Values, name: str = "v_bore_ms") -> list[Check]:
    return _known(
        ("Velocity (m/s)", row[name], row["v_min_ms"], False, "v_min_ms"),
        ("Velocity (m/s)", row[name], row["v_max_ms"], True, "v_max_ms"),
    )


def node_rules(row: Values) -> list[Check]:
    return _known(
        ("Pressure (m)", row["press_m"], row["p_min_m"], False, "p_min_m"),
        ("Static pressure (m)", row["still_m"], row["p_max_m"], True, "p_max_m"),
        ("Head that reaches the tank (m)", row["z_piez"], row.get("z_break"), False, "z_break"),
    )


def station_rules(row: Values) -> list[Check]:
    least = (row["npsh_rq_m"] or 0.0) + row["npsh_gap_m"]
    # Without the pump's own need, only a failure is certain.
    is_judged = row["npsh_rq_m"] is not None or (row["npsh_av_m"] or 0.0) < least
    available = row["npsh_av_m"] if is_judged else None
    return [
        *_known(("Operating flow (L/s)", row["run_ls"], row["need_ls"], False, "need_ls")),
        *velocity_rules(row, "v_rise_ms"),
        *_known(("NPSH available (m)", available, least, False, "npsh_gap_m")),
    ]
