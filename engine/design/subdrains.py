"""A subdrain's formulas on the fields of its row, for the tool and its report alike."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..hydraulics import geotextiles, subdrains
from ..hydrology.sources import MTC

Values = Mapping[str, Any]
COLLECTORS = ("trench", "synthetic")
STRENGTHS = {
    "gt_grab_n": "req_grab_n",
    "gt_tear_n": "req_tear_n",
    "gt_punc_n": "req_punc_n",
    "gt_bu_kpa": "req_bu_kpa",
    "gt_seam_n": "req_seam_n",
}
PRODUCT = ("gt_aos_mm", "gt_k_cms", "gt_psi_s", "gt_por_pct", *STRENGTHS, "gt_uv_pct")
CUTOFF_DEPTH_M = 1.2
BLANKET_THICKNESS_M = 0.3
OURS = "Cauce's own"
GEOTEXTILE = f"{MTC}, 4.2.1.4 b"
GRANULAR = f"{MTC}, 4.1.1.5.5 a"
TABLE_35 = f"{MTC}, table 35"
TABLE_36 = f"{MTC}, table 36"


@dataclass(frozen=True)
class Formula:
    """The function's arguments are fields. So are the working's, or else terms of ``terms``."""

    field: str
    function: Callable[..., float]
    symbols: str
    working: str
    source: str

    def value(self, row: Values) -> float | None:
        """None where the row lacks an argument."""
        given = [row.get(name) for name in inspect.signature(self.function).parameters]
        return None if None in given else self.function(*given)


def terms(row: Values) -> dict[str, float]:
    """What the workings show beside the row's fields."""
    found = {name: row.get(name) or 0.0 for name in ("q_gw_ls", "q_inf_ls", "q_add_ls")}
    found["factor"] = 10 if row.get("sd_service") == "critical" else 1
    if row.get("fines_pct") is not None:
        found["least"], found["opening"] = geotextiles.drainage_limits(row["fines_pct"])
    return found


def flow_formulas(row: Values) -> Iterator[Formula]:
    """Each may use the results of those before it. Flows are in L/s, and K and V in cm/s."""
    if row["sd_kind"] in COLLECTORS:
        yield Formula(
            "sd_head_m",
            lambda sd_deep_m, wt_deep_m: max(sd_deep_m - wt_deep_m, 0.0),
            "h = Nf − Nd",
            "max({sd_deep_m} − {wt_deep_m}, 0)",
            f"{MTC}, eq 119",
        )
        yield Formula(
            "q_gw_ls",
            lambda k_soil_cms, sd_head_m, sd_reach_m, length_m: (
                1000 * subdrains.drawdown_flow(k_soil_cms / 100, sd_head_m, sd_reach_m, length_m)
            ),
            "K (h / B) (h L)",
            "1000 × {k_soil_cms}/100 × {sd_head_m}^2 / {sd_reach_m} × {length_m}",
            f"{MTC}, eq 119",
        )
        yield Formula(
            "q_inf_ls",
            lambda sd_inf_pct, sd_i_mm_h, sd_strip_m, length_m: (
                sd_inf_pct / 100 * sd_i_mm_h * sd_strip_m * length_m / 3600
            ),
            "f i W L",
            "{sd_inf_pct}/100 × {sd_i_mm_h} × {sd_strip_m} × {length_m} / 3600",
            OURS,
        )
    parts = ("q_gw_ls", "q_inf_ls", "q_add_ls")
    if any(row.get(name) is not None for name in parts):
        yield Formula(
            "q_sd_ls",
            lambda: sum(row.get(name) or 0.0 for name in parts),
            "Q = Σ q",
            "{q_gw_ls} + {q_inf_ls} + {q_add_ls}",
            f"{MTC}, 4.2.1.4 c",
        )
    if row["sd_kind"] == "trench":
        yield Formula(
            "sd_wet_m",
            lambda q_sd_ls, v_agg_cms, sd_wide_m: subdrains.aggregate_height(
                q_sd_ls / 1000, v_agg_cms / 100, sd_wide_m
            ),
            "Q / (V b)",
            "{q_sd_ls}/1000 / ({v_agg_cms}/100 × {sd_wide_m})",
            f"{MTC}, eq 120",
        )
    yield Formula(
        "sd_need_mm",
        lambda q_sd_ls, slope, manning_n: (
            1000 * subdrains.pipe_diameter(q_sd_ls / 1000, slope, manning_n)
        ),
        "(Q n / (0.3117 √S))^(3/8)",
        "1000 × ({q_sd_ls}/1000 × {manning_n} / (0.3117 × {slope}^0.5))^0.375",
        f"{MTC}, eq 121",
    )


CAPACITY = Formula(
    "sd_cap_ls",
    lambda diam_mm, slope, manning_n: (
        1000 * subdrains.pipe_capacity(diam_mm / 1000, slope, manning_n)
    ),
    "A R^⅔ √S / n",
    "1000 × 0.3117 × ({diam_mm}/1000)^(8/3) × {slope}^0.5 / {manning_n}",
    f"{MTC}, eq 121",
)
_GRANULAR_FORMULAS = (
    Formula("fil_lo_mm", lambda sd_d15_mm: 5 * sd_d15_mm, "5 d15", "5 × {sd_d15_mm}", GRANULAR),
    Formula(
        "fil_hi_mm",
        lambda sd_d15_mm, sd_d85_mm: min(5 * sd_d85_mm, 40 * sd_d15_mm),
        "min(5 d85, 40 d15)",
        "min(5 × {sd_d85_mm}, 40 × {sd_d15_mm})",
        GRANULAR,
    ),
    Formula("fil_50_mm", lambda sd_d50_mm: 40 * sd_d50_mm, "40 d50", "40 × {sd_d50_mm}", GRANULAR),
)


def lacks_coefficient(row: Values) -> bool:
    """Whether the manual gives no B for this soil and fabric, as far as they are known."""
    if geotextiles.is_fine(row["fines_pct"]):
        return bool(row["sd_filter"] != "nonwoven")
    return not (row.get("sd_d10_mm") and row.get("sd_d60_mm"))


def _constant(value: float) -> Callable[[], float]:
    return lambda: value


def _coefficient(row: Values) -> Formula:
    if lacks_coefficient(row):
        return Formula("gt_b", _constant(1.0), "", "The least of the manual's range", OURS)
    if geotextiles.is_fine(row["fines_pct"]):
        return Formula("gt_b", _constant(3.0), "", "Fine soil and a nonwoven fabric", GEOTEXTILE)
    return Formula(
        "gt_b",
        lambda sd_d60_mm, sd_d10_mm: geotextiles.sand_coefficient(sd_d60_mm / sd_d10_mm),
        "max(1, min(Cu / 2, 8 / Cu))",
        "max(1, min({sd_d60_mm}/{sd_d10_mm} / 2, 8 / ({sd_d60_mm}/{sd_d10_mm})))",
        GEOTEXTILE,
    )


def filter_formulas(row: Values) -> Iterator[Formula]:
    if row.get("sd_filter") == "granular":
        yield from _GRANULAR_FORMULAS
        return
    if row["sd_kind"] not in COLLECTORS or not row.get("sd_filter"):
        return
    if row.get("fines_pct") is not None:
        yield _coefficient(row)
    yield Formula(
        "gt_max_mm",
        lambda gt_b, sd_d85_mm, fines_pct: min(
            gt_b * sd_d85_mm,
            geotextiles.LARGEST_OPENING_MM,
            geotextiles.drainage_limits(fines_pct)[1],
        ),
        "min(B D85, 0.3, O36)",
        "min({gt_b} × {sd_d85_mm}, 0.3, {opening})",
        f"{MTC}, 4.2.1.4 b and table 36",
    )
    factor = terms(row)["factor"]
    yield Formula(
        "gt_min_cms",
        lambda k_soil_cms: factor * k_soil_cms,
        "10 K" if factor > 1 else "K",
        "{factor} × {k_soil_cms}",
        GEOTEXTILE,
    )
    yield Formula(
        "gt_flow_s",
        lambda q_sd_ls, gt_head_m, sd_deep_m, length_m: subdrains.permittivity(
            q_sd_ls / 1000, gt_head_m, sd_deep_m * length_m
        ),
        "ψ = Q / (Δh H L)",
        "{q_sd_ls}/1000 / ({gt_head_m} × {sd_deep_m} × {length_m})",
        f"{MTC}, eq 122",
    )
    yield Formula(
        "gt_min_s",
        lambda gt_flow_s, fines_pct: max(gt_flow_s, geotextiles.drainage_limits(fines_pct)[0]),
        "max(ψ, ψ36)",
        "max({gt_flow_s}, {least})",
        TABLE_36,
    )
    if row["sd_kind"] == "trench":
        yield Formula(
            "gt_wide_m",
            lambda sd_wide_m, sd_deep_m, sd_lap_m: 2 * (sd_wide_m + sd_deep_m) + sd_lap_m,
            "2 (b + H) + t",
            "2 × ({sd_wide_m} + {sd_deep_m}) + {sd_lap_m}",
            f"{MTC}, 4.2.1.4 c",
        )
    if row.get("gt_class") not in (1, 2, 3):
        return
    elongation = row.get("gt_elo_pct")
    stretches = row["sd_filter"] == "nonwoven" if elongation is None else elongation >= 50
    least = geotextiles.strengths(
        int(row["gt_class"]), stretches, row["sd_filter"] == "monofilament"
    )
    column = (
        "Class {gt_class}, elongation of 50 % or more"
        if stretches
        else "Class {gt_class}, elongation under 50 %"
    )
    for name, strength in zip(STRENGTHS.values(), least, strict=True):
        yield Formula(name, _constant(strength), "", column, TABLE_35)
