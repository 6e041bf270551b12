"""A bridge's calculation, and its checks, from its attributes."""

from __future__ import annotations

from collections.abc import Iterator

from ..design.bridge_rules import bed_checks, clearance_check, opening_checks
from ..design.bridges import skew_factor
from ..design.site import Check
from ..design.standard import Standard
from ..design.valley import Valley
from ..errors import CauceError
from ..hydrology.sources import MTC, TEXTBOOK
from .backwater_lines import backwater_lines, velocity_lines
from .rebuilt import bridge_site
from .sheets import Line, Values, figure, filled, is_locked

_SITING = (
    "Inspect 300 m each way. Avoid bends, confluences, braided or shifting channels; see the "
    "riverside strip, nearby bridges, and any houses that the backwater reaches"
)


def bridge_lines(
    values: Values, standard: Standard, surveyed: Valley | None = None
) -> Iterator[Line]:
    """``q_m3s`` includes the sediment, and ``surveyed`` is the valley of the row's sections."""
    if values.get("z_natural") is None:
        return

    def line(
        what: str, working: str, name: str, source: str = "", unit: str = "m", formula: str = ""
    ) -> Line:
        result = f"{values[name]:.2f} {unit}".strip()
        return Line(what, filled(working, values), result, source, formula)

    square = skew_factor(values.get("skew_deg") or 0.0)
    working = f"({{abut_r_m}} − ({{abut_l_m}})) / {square:.4f}"
    source = f"Abutments, over the cosine of the skew. Governs: {values['governs']}"
    yield line("Span", working, "span_m", source, formula="L = (xr − xl)/cos θ")
    if values["spans"] > 1:
        source = f"Piers {figure(values['pier_w_m'])} m wide, with a {values['pier_nose']} nose"
        each = f"{values['span_m'] / values['spans']:.2f} m"
        yield Line("Each span", filled("{span_m} / {spans}", values), each, source, "L/N")
    steps = _steps(values, surveyed)
    yield from steps
    working = "At the upstream face, not below critical depth, in the crossing's sections"
    if values["brg_reach"] == "xsection":
        working = "At the upstream face, not below critical depth, in a uniform valley"
    yield line("Level without the bridge", working, "z_natural", f"{MTC}, eq 47 and 56")
    if not steps:
        working = "The greatest rise upstream, by the profiles with and without the bridge"
        yield line("Backwater", working, "backwat_m", f"{MTC}, eq 56")
        working = "The flow over the clear area under the deck, or the supercritical stream's"
        yield line("Velocity under the bridge", working, "v_out_ms", unit="m/s")
    if is_locked(values, "backwat_m"):
        yield line("Backwater adopted", "As locked", "backwat_m")
    working, formula = "{z_natural} + {backwat_m}", "z = zn + Δz"
    if abs(values["z_natural"] + values["backwat_m"] - values["z_head"]) >= 0.02:
        working, formula = "As locked", ""
    yield line("Design water level", working, "z_head", "Cauce's own", formula=formula)
    working = "max(1, {q_m3s} / ({clear_m2} × {v_nat_ms}))"
    source = f"{TEXTBOOK}, rule 12 on bridges; scour ends at the natural velocity (Cauce's own)"
    yield line("General scour coefficient", working, "scour_coef", source, "", "max(1, Q/(A Vn))")
    working = f"{{z_head}} + {values['z_soffit'] - values['z_head']:.3f}"
    key = "clearance_m" if values["river_use"] == "clean" else "debris_clearance_m"
    source = standard.source(f"bridge.{key}")
    if is_locked(values, "z_soffit") or is_locked(values, "rise_m"):
        source = "As locked"
    yield line("Soffit", working, "z_soffit", source, formula="zs = z + f")
    yield from _earthworks(values, standard)
    if values["z_rare"] is not None:
        rare, under = figure(values["q_rare_m3s"]), figure(values["z_under_r"])
        working = f"{rare} m³/s through the same bridge, with {under} m under it"
        yield line(
            "Level of the check flood", working, "z_rare", standard.source("bridge.check_yr")
        )
    yield Line("To check on site", _SITING, "", f"{MTC}, on bridges, a.2 and a.8")


def _steps(values: Values, surveyed: Valley | None) -> list[Line]:
    """None if the reach is not at hand, or was edited into one that cannot be computed."""
    try:
        if not values["q_m3s"] or not (site := bridge_site(values, surveyed)):
            return []
        river, passage = site.passing(values["q_m3s"])
    except CauceError:
        return []
    return [*backwater_lines(site, river, passage), *velocity_lines(river, passage)]


def _earthworks(values: Values, standard: Standard) -> Iterator[Line]:
    rules = standard.bridge
    for what, name, key in (
        ("Approach fills, least level", "z_fill", "bridge.fill_freeboard_m"),
        ("Guide banks and berms, least level", "z_guide", "bridge.guide_freeboard_m"),
    ):
        working = f"{figure(values['z_head'])} + {values[name] - values['z_head']:.3f}"
        yield Line(what, working, f"{values[name]:.2f} m", standard.source(key), "z + f")
    working = (
        f"Where needed: no steeper than 1:{rules.guide_river_slope:g} to the river and "
        f"1:{rules.guide_land_slope:g} behind, with a crest of {rules.guide_crest_m:g} m"
    )
    yield Line("Guide banks, section", working, "", standard.source("bridge.guide_crest_m"))
    if values["raise_m"]:
        working = filled("max({z_soffit} + {deck_m}, {z_fill}) − {z_road}", values)
        yield Line("Raise the road by", working, f"{values['raise_m']:.2f} m", "")


def bridge_checks(values: Values, standard: Standard) -> tuple[Check, ...]:
    if values.get("z_natural") is None:
        return ()
    rules, scour = standard.bridge, values["scour_coef"]
    works = (values.get("cut_m2"), values.get("paved_m"), values["river_use"] == "navigable")
    return (
        Check("Span (m)", values["span_m"], rules.min_span_m, False, "bridge.min_span_m"),
        *opening_checks(
            rules, values["backwat_m"], values["v_out_ms"], scour, values["q_unit_m2s"]
        ),
        clearance_check(
            rules, values["z_soffit"], values["z_head"], values["river_use"] != "clean"
        ),
        *bed_checks(rules, values["clear_m2"], scour, *works),
    )
