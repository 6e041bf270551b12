"""A crossing as the panel shows it, and the edits that it makes to one."""

from __future__ import annotations

from typing import Any

from ..algorithms.language import tr
from ..engine.errors import CauceError
from ..engine.fields import FIELDS, names
from ..engine.locks import locked_names
from ..engine.numbers import parse_number

Row = dict[str, Any]
#: What the design takes as given. Locking a mere result would only hide the true one.
EDITABLE = frozenset(
    (
        *("station_m", "skew_deg", "twin_m", "area_km2", "length_m", "slope_ch", "slope_land"),
        *("tc_method", "tc_min", "cn", "runoff_c", "imperv_pct", "importance", "return_yr"),
        *("q_method", "q_m3s", "q_rare_m3s", "z_bed", "slope_bed", "z_road", "bulking"),
        *("blockage", "inlet", "barrel_m", "manning_n", "slope_bar", "z_inlet", "z_outlet"),
        *("z_tail", "z_soffit", "spans", "abut_l_m", "abut_r_m", "deck_w_m"),
    )
)
#: Measured again only if the station is empty.
_WITH_THE_STATION = frozenset(("road", "alignment", "station", "skew_deg", "z_grade"))
_OF_A_STRUCTURE = frozenset(names("Structure", "Bridge", "Ford")) - {"z_tail", "q_rare_m3s"}


def words() -> dict[str, str]:
    return {
        "culvert": tr("Culvert"),
        "ford": tr("Ford"),
        "bridge": tr("Bridge"),
        "ok": tr("OK"),
        "warning": tr("Warning"),
        "error": tr("Error"),
    }


def locks(row: Row) -> list[str]:
    return locked_names(row.get("locked"))


def edited(row: Row, changes: Row) -> Row:
    """Each value is set and locked; None unlocks its field, for the study to fill again.

    Another kind of structure does not inherit the dimensions that were locked for this one.
    """
    held = locks(row)
    kind = changes.get("structure", row.get("structure"))
    if kind != row.get("structure") and (kind or "structure" in held):
        changes = dict.fromkeys(_OF_A_STRUCTURE.intersection(held)) | changes
    changes = {n: value for n, value in changes.items() if value is not None or n in held}
    kept = [name for name in dict.fromkeys((*held, *changes)) if changes.get(name, "") is not None]
    unlocked = {name for name, value in changes.items() if value is None}
    # The user's own fields keep their values, and so do those that a redesign does not measure.
    spared = {name for name in unlocked if name not in FIELDS or name in ("id", "twin_m")}
    result = row | {name: value for name, value in changes.items() if name not in spared}
    result["locked"] = ", ".join(kept) or None
    if unlocked & _WITH_THE_STATION and "station_m" not in kept:
        result["station_m"] = None
    return result


def typed(name: str, text: str) -> Any:
    """The value that the user means by ``text``; None if it is blank."""
    if FIELDS[name].kind == "text":
        return text.strip() or None
    number = parse_number(text)
    if number is None or FIELDS[name].kind == "real":
        return number
    if number % 1:
        raise CauceError(f"{name} is {number:g}: give a whole number.")
    return int(number)


def shown(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    return "" if value is None else str(value)


def place(row: Row) -> str:
    return str(row.get("station") or f"#{row.get('id')}")


def structure(row: Row) -> str:
    kind, span, rise = (row.get(name) for name in ("structure", "span_m", "rise_m"))
    if not kind:
        return tr("Not sized")
    word = words().get(kind, str(kind))
    if not isinstance(span, int | float):
        return word
    if kind != "culvert" or not isinstance(rise, int | float):
        return f"{word} {span:.1f} m"
    barrels = "" if row.get("barrels") in (None, 1) else f"{row['barrels']}×"
    size = f"Ø{span:.2f}" if row.get("shape") == "circular" else f"{span:.2f}×{rise:.2f}"
    return f"{word} {barrels}{size}"
