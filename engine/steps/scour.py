"""``scour``: how deep each bridge's bed may be scoured, and where to found it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..design.scour import PARTS, Trial, adopted, compare, total_scour
from ..errors import CauceError
from ..fields import names
from ..formats.sieves import Sample, read_sieves
from ..hydraulics.scour.methods import Abutment, Case, Options, Readings
from ..hydraulics.scour.opening import clipped
from ..limits import LARGEST_NUMBER
from ..notes import Note, parse
from ..progress import Progress
from ..table import Table
from .bridge_ground import ground_text, warn_if_edited
from .parameters import Inputs, Outputs
from .records import Edit, Record, numbered, require_features, warned
from .scour_bed import read_bed
from .scour_flow import (
    FLOOD_FIELDS,
    bed_level,
    read_flow,
    read_opening,
    read_piers,
    read_section,
    read_skew,
)
from .scour_row import FLOODS, INPUTS, Row, flood_field

SUPPORTS = {"pier": "pier", "left": "abl", "right": "abr"}  # as the fields spell them
_OWNED = names("Scour", "Scour, check flood", "Foundation")
_WISHES = {
    "contraction": "CONTRACTION_SCOUR",
    "pier": "PIER_SCOUR",
    "left": "ABUTMENT_SCOUR",
    "right": "ABUTMENT_SCOUR",
}
Lines = list[dict[str, Any]]


def run(inputs: Inputs, progress: Progress) -> Outputs:
    require_features(inputs["INPUT"])
    output, methods = add_scour(inputs["INPUT"], inputs, progress)
    return {"OUTPUT": output, "METHODS": methods}


def add_scour(table: Table, inputs: Inputs, progress: Progress) -> tuple[Table, Table]:
    """The crossings with their scour, and a row for each crossing, flood, part and method."""
    samples = read_sieves(inputs["SIEVES"]) if inputs["SIEVES"] else []
    edit = Edit(table, "scour", _OWNED, INPUTS)
    lines: Lines = []
    progress.at(0.0, "Computing the scour.")
    edit.apply(lambda record: lines.extend(_bridge(record, inputs, samples)), progress)
    output = edit.table()
    methods = numbered(lines, "scour", columns=("crossing", *names("Scour by method")))
    methods.columns["crossing"] = output.columns["id"]
    return output, methods


def _bridge(record: Record, inputs: Inputs, samples: Sequence[Sample]) -> Lines:
    row = Row(record)
    structure = record.text("structure").lower()
    unsized = any(n.tool == "size" and n.level == "error" for n in parse(record.text("notes")))
    if structure not in ("", "bridge") or unsized:
        return []
    warn_if_edited(record)
    record.drop_notes_of("protection")  # which rests on the scour
    for name in names("Protection"):
        if name in record.values:
            record.put(name, None)
    spans, pier = read_piers(row)
    flows = {"design": read_flow(row, "design", spans, pier)}
    if not any(row.number(name) for name in FLOODS["design"]):
        if not structure:
            raise CauceError("There are no hydraulics: run size, or fill xsection or y_open_m.")
        record.warn("Scour was not computed: fill xsection and run size, or type the hydraulics.")
        return []
    has_section = bool(ground_text(record))
    wanted = ("q_rare_m3s", "z_rare") if has_section else ()
    if all(map(record.text, wanted)) and (has_section or any(map(record.text, FLOODS["check"]))):
        flows["check"] = read_flow(row, "check", spans, pier)
    bed = read_bed(row, inputs, samples)
    if bed is None:
        record.warn("Scour was not computed: give the bed's D50, its sieve curve or its weight.")
        return []
    if "check" not in flows:
        cure = "q_rare_m3s and z_rare" if has_section else "its hydraulics, such as yr_open_m"
        record.warn(f"There is no check flood, so only the design flood is used: fill {cure}.")
    row.fill("ys_long_m", inputs["DEGRADATION"])
    row.fill("ys_bend_m", inputs["BEND_SCOUR"])
    if row.number("ys_long_m") is None:
        record.note("Long-term degradation is not included: give it in ys_long_m.")
    obstructs = any(side and side.length for f in flows.values() for side in (f.left, f.right))
    left, right = _abutments(row, inputs, obstructs)
    options = Options(
        inputs["BED_FORM"],
        None if inputs["PIER_PLAN"] == "nose" else inputs["PIER_PLAN"],
        inputs["ARMOURING"],
        inputs["PIER_LIMIT"],
        inputs["FROEHLICH_MARGIN"],
    )
    lines: Lines = []
    levels = {}
    for flood, flow in flows.items():
        case = Case(flow, bed, spans, pier, left, right, options, _readings(row, inputs, flood))
        levels[flood] = _levels(row, flood, _totals(row, flood, case, inputs, lines), inputs)
    _found(row, levels, inputs["EMBEDMENT"])
    return lines


def _abutments(row: Row, inputs: Inputs, obstructs: bool) -> list[Abutment]:
    kind = row.record.choice("abutment", ("vertical", "wingwall", "spill_through"))
    angles = [row.number(name, 1, 179) for name in ("theta_l", "theta_r")]
    skew = read_skew(row)
    if obstructs and kind is None:
        row.record.warn("abutment is empty, so the abutments are taken as vertical walls.")
    if obstructs and skew and None in angles:
        row.record.note("Without theta_l and theta_r, a skewed fill is taken to point upstream.")
    slope = inputs["SPILL_SLOPE"] if kind == "spill_through" else 0.0
    return [Abutment(kind or "vertical", angle or 90 + skew, slope) for angle in angles]


def _readings(row: Row, inputs: Inputs, flood: str) -> Readings:
    return Readings(
        fall_velocity=row.positive("fall_ms"),
        critical_shear_velocity=row.positive("shear_c_ms"),
        water_weight=row.number("mix_t_m3", 1, 2.65) or inputs["WATER_WEIGHT"],
        beta=row.positive(flood_field("ll_beta", flood), 2),
        exponent=row.positive("ll_exp", 1),
        toch_depth=row.positive(flood_field("toch_kg", flood)),
        toch_skew=row.positive("pier_kphi"),
        maza_ratio=row.positive(flood_field("maza_ht", flood)),
        melville_intensity=row.positive(flood_field("melv_ki", flood), 2.4),
        melville_skew=row.positive("melv_kth"),
    )


def _settled(row: Row, name: str, flood: str, value: float | None) -> float | None:
    """Write a depth of scour, and return the one that holds."""
    row.record.put(flood_field(name, flood), value)
    return row.number(flood_field(name, flood), 0.0, LARGEST_NUMBER)


def _totals(
    row: Row, flood: str, case: Case, inputs: Inputs, lines: Lines
) -> dict[str, float | None]:
    """Each support's total scour. Every method that was tried is added to ``lines``."""
    record, used = row.record, []
    lasting = (row.number("ys_long_m") or 0.0) + (row.number("ys_bend_m") or 0.0)
    if case.live is not None:
        record.put(flood_field("bed_state", flood), "live" if case.live else "clear")
    state = record.choice(flood_field("bed_state", flood), ("live", "clear"))
    case = replace(case, given_live=state == "live") if state else case
    totals: dict[str, float | None] = {}
    general = None
    for part in PARTS:
        if part == "pier" and not case.pier:
            used.append("none")
            continue
        name = f"ys_{SUPPORTS.get(part, 'cont')}_m"
        trials = compare(part, case)
        chosen = trials[adopted(part, case, inputs[_WISHES[part]])]
        locked = record.is_locked(flood_field(name, flood))
        depth = _settled(row, name, flood, chosen.estimate.depth if chosen.estimate else None)
        used.append("locked" if locked else chosen.name if chosen.estimate else "none")
        lines += [
            _line(record, flood, part, trial, trial is chosen and not locked)
            for trial in trials.values()
        ]
        if not locked:
            _explain(record, flood, part, chosen)
        if part == "contraction":
            general = depth
            case = replace(case, lowering=None if depth is None else depth + lasting)
            continue
        total = None
        if general is not None and depth is not None:
            included = chosen.method.includes_contraction and not locked
            total = total_scour(lasting, general, depth, included)
        totals[part] = _settled(row, f"yt_{SUPPORTS[part]}_m", flood, total)
    record.put("scour_by_r" if flood == "check" else "scour_by", " ".join(used))
    return totals


def _explain(record: Record, flood: str, part: str, chosen: Trial) -> None:
    what = "Abutment scour" if part in ("left", "right") else PARTS[part]
    if chosen.estimate:
        record.warn(*(f"{what}, {chosen.method.label}: {w}" for w in chosen.estimate.warnings))
    else:
        record.warn(
            f"{PARTS[part]} in the {flood} flood was not computed, and so there is no foundation "
            f"level. {chosen.method.label} did not run: {chosen.reason}."
        )


def _line(record: Record, flood: str, part: str, trial: Trial, is_adopted: bool) -> dict[str, Any]:
    found = trial.estimate
    idle = {"status": "ok", "notes": str(Note("scour", "note", f"Not run: {trial.reason}."))}
    return (warned(found.warnings, "scour") if found else idle) | {
        "crossing": record.values["id"],
        "flood": flood,
        "scour_part": part,
        "scour_meth": trial.name,
        "ys_m": found.depth if found else None,
        "ys_adopted": int(is_adopted and found is not None),
        "with_cont": int(trial.method.includes_contraction),
        "ys_working": found.working if found else None,
        "ys_range": trial.method.valid,
        "ys_source": f"{trial.method.label}; {trial.method.source}",
    }


def _levels(
    row: Row, flood: str, totals: dict[str, float | None], inputs: Inputs
) -> dict[str, float | None]:
    """The scour level of each support, and under ``all`` the lowest."""
    record, z_bed = row.record, bed_level(row)
    head, soffit = row.signed(FLOOD_FIELDS[flood][2]), row.signed("z_soffit")
    if head is not None and soffit is not None and head > soffit:
        record.warn(f"The {flood} flood reaches the deck; scour by pressure flow is not included.")
    if z_bed is None:
        record.warn("There is no z_bed, so levels are heights above the bed.")
    ground = dict.fromkeys(SUPPORTS, z_bed or 0.0)
    if inputs["ABUTMENT_DATUM"] == "toe":
        if section := read_section(row):
            inside = clipped(section, read_opening(row, section))
            ground |= {"left": float(inside[0, 2]), "right": float(inside[-1, 3])}
        else:
            record.warn("Without xsection, the abutments' scour is measured from the thalweg.")
    levels = {part: None if ys is None else ground[part] - ys for part, ys in totals.items()}
    depths = [depth for depth in totals.values() if depth is not None]
    complete = len(depths) == len(totals)
    total = _settled(row, "ys_total_m", flood, max(depths) if complete else None)
    lowest = min(z for z in levels.values() if z is not None) if complete else None
    if total is not None and record.is_locked(flood_field("ys_total_m", flood)):
        lowest = (z_bed or 0.0) - total
    return levels | {"all": record.put(flood_field("z_scour", flood), lowest)}


def _found(row: Row, levels: dict[str, dict[str, float | None]], embedment: float) -> None:
    def below(part: str) -> float | None:
        known = [z for flood in levels.values() if (z := flood[part]) is not None]
        return min(known) - embedment if len(known) == len(levels) else None

    lowest = below("all")
    for part in (part for part in SUPPORTS if part in levels["design"]):
        name = f"z_fnd_{SUPPORTS[part]}"
        level, needed = row.record.put(name, below(part)), below(part)
        if needed is not None and level > needed + 0.001:
            row.record.warn(f"The locked {name} is above the {needed:.2f} m that scour asks for.")
    level = row.record.put("z_found", lowest)
    if lowest is not None and level > lowest + 0.001:
        row.record.warn(f"The locked z_found is above the {lowest:.2f} m that scour asks for.")
    if embedment < 1:
        row.record.warn("The foundation is less than 1 m below the scour, the least advised.")
