"""The bed of one bridge: from its row, else from the sieve curves, else from the parameters."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import CauceError
from ..formats.sieves import Sample
from ..hydraulics.scour.sediment import Bed, SieveCurve, blend
from .parameters import Inputs
from .scour_row import Row

_PERCENTS = (15, 16, 50, 84, 85, 95)
_SIZES = tuple(f"bed_d{percent}_mm" for percent in _PERCENTS)
_SAMPLES = 12  # the manual's four points at three depths
_SILT_MM = 0.075  # the finest sieve
_BOULDER_MM = 5000


def read_bed(row: Row, inputs: Inputs, samples: Sequence[Sample]) -> Bed | None:
    """A row with a D50 of its own takes no D84 from the parameters: that is another bed's."""
    record, fine = row.record, False
    kind = record.choice("bed_kind", ("granular", "cohesive"))
    own = row.positive("bed_d50_mm") or row.positive("bed_dm_mm")
    if not own and not (row.positive("bed_t_m3") and kind != "granular"):
        if chosen := _samples_of(row, samples):
            fine = _fill_from_sieves(row, chosen, inputs["SIEVE_SCALE"] == "logarithmic")
        else:
            for name in ("D50", "D84", "D95", "DM"):
                row.fill(f"bed_{name.lower()}_mm", inputs[f"BED_{name}"])
        if inputs["BED_KIND"] != "auto":
            kind = kind or inputs["BED_KIND"]
        if kind == "cohesive" or (not kind and not row.positive("bed_d50_mm")):
            row.fill("bed_t_m3", inputs["BED_WEIGHT"])
    elif kind == "cohesive":
        row.fill("bed_t_m3", inputs["BED_WEIGHT"])
    sizes = {name: row.positive(name, _BOULDER_MM) for name in (*_SIZES, "bed_dm_mm")}
    known = [size for name in _SIZES if (size := sizes[name])]
    if known != sorted(known):
        raise CauceError("The bed's diameters do not grow from D15 to D95: correct them.")
    d50, weight = sizes["bed_d50_mm"], row.positive("bed_t_m3", 3)
    if not (any(sizes.values()) or weight or kind == "cohesive" or fine):
        return None
    kind = kind or ("cohesive" if not d50 and (weight or fine) else "granular")
    row.fill("bed_kind", kind)
    if kind == "granular" and d50 and d50 < _SILT_MM:
        record.warn("The bed is silt or clay: if it is cohesive, set bed_kind and bed_t_m3.")
    names = ("bed_d16_mm", "bed_d50_mm", "bed_d84_mm", "bed_d95_mm", "bed_dm_mm")
    d16, d50, d84, d95, mean = (size / 1000 if size else None for size in map(sizes.get, names))
    return Bed(kind == "cohesive", d16, d50, d84, d95, mean, weight)


def _samples_of(row: Row, samples: Sequence[Sample]) -> list[Sample]:
    own = [sample for sample in samples if sample.crossing == row.record.text("id")]
    found = own or [sample for sample in samples if not sample.crossing]
    if name := row.record.text("bed_sample"):
        found = [sample for sample in found if sample.name.lower() == name.lower()]
        if not found:
            raise CauceError(f"SIEVES has no sample {name} for this crossing: correct bed_sample.")
    return found


def _fill_from_sieves(row: Row, samples: Sequence[Sample], logarithmic: bool) -> bool:
    """Whether most of the bed passes the finest sieve, and that is of silt size."""
    curve = blend([SieveCurve(sample.openings, sample.passing) for sample in samples])
    if len(curve.openings) < 2:
        raise CauceError("The samples share no range of sizes: name one in bed_sample.")
    fine = curve.passing[0] > 50 and curve.openings[0] <= 1.1 * _SILT_MM
    if not fine and curve.diameter(50) is None:
        raise CauceError("The sieve curve does not cross 50 %: add sieves, or give bed_d50_mm.")
    for name, percent in zip(_SIZES, _PERCENTS, strict=True):
        row.fill(name, curve.diameter(percent, logarithmic))
    if fine:
        row.record.note(f"Silt and clay are {curve.passing[0]:.0f} % of the bed.")
    else:
        row.fill("bed_dm_mm", curve.mean)
    curves = f"{len(samples)} sieve curves" if len(samples) > 1 else "1 sieve curve"
    advice = "; the MTC manual asks for four points at three depths" * (len(samples) < _SAMPLES)
    row.record.note(f"The bed is the mean of {curves}{advice}.")
    return fine
