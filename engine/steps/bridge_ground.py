"""The ground under a bridge: that of its sections if it was sized on them, else ``xsection``."""

from __future__ import annotations

from ..errors import CauceError
from ..formats import section_text
from ..formats.surveyed_sections import CUT_LENGTHS
from ..hydraulics.reach import RiverSection
from .records import Record

_SIZED_FOR = (
    "q_m3s",
    "q_rare_m3s",
    "bulking",
    "span_m",
    "spans",
    "pier_w_m",
    "abut_l_m",
    "abut_r_m",
)


def put_ground(record: Record, section: RiverSection, centre: float, z_bed: float) -> None:
    lowest = min(z for _, z in section.ground)
    pairs = " ".join(f"{x - centre:.2f}:{z - lowest:.3f}" for x, z in section.ground)
    whole = pairs + "00" * (len(pairs) in CUT_LENGTHS)  # not to be taken for one that was cut
    record.put_all(
        brg_xs=whole,
        z_brg_bed=z_bed,
        brg_n=" ".join(f"{x - centre:.2f}:{n:g}" for x, n in section.manning),
        brg_bank_l=section.banks[0] - centre,
        brg_bank_r=section.banks[1] - centre,
    )
    if section.obstructions or section.ineffective or section.left_levee or section.right_levee:
        record.warn(
            "Scour and riprap will not see the section's obstructions, ineffective areas or "
            "levees: type their hydraulics from the profile."
        )


def roughness_zones(record: Record) -> tuple[tuple[float, float], ...]:
    pairs = tuple((x, n) for x, n in section_text.from_text(record.text("brg_n")).tolist())
    if any(n <= 0 for _, n in pairs) or list(pairs) != sorted(pairs, key=lambda pair: pair[0]):
        raise CauceError("brg_n needs offsets in order, each with an n above zero: correct it.")
    return pairs


def sized_for(record: Record) -> str:
    return " ".join(f"{name}={record.number(name) or 0:.8g}" for name in _SIZED_FOR)


def edited_since_sizing(record: Record) -> str:
    """The levels and abutments on a row hold only for what ``size`` was given."""
    then, now = record.text("sized_for").split(), sized_for(record).split()
    edited = ", ".join(pair.split("=")[0] for pair in now if then and pair not in then)
    return edited and f"{edited} changed after the bridge was sized: run size again."


def warn_if_edited(record: Record) -> None:
    if edited := edited_since_sizing(record):
        record.warn(edited)


def ground_text(record: Record) -> str:
    if len(record.text("brg_xs")) in CUT_LENGTHS:
        raise CauceError("brg_xs was cut short by a shapefile: run size again, into a GeoPackage.")
    return record.text("brg_xs") or record.text("xsection")


def bed_field(record: Record) -> str:
    return "z_brg_bed" if record.text("z_brg_bed") else "z_bed"
