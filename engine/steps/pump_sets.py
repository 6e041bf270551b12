"""The pumps of a station: those that its row locks, or the best of the maker's."""

from __future__ import annotations

from collections.abc import Sequence

from ..design.pump_choice import Duty, PumpSet, Station, duty, ranked
from ..errors import CauceError
from ..formats.pump_curves import curves_text
from ..hydraulics.pumps import Pump, combined
from .records import Record

CHOICE = ("pump_model", "pump_count", "coupling")
_MOST_COUNT = 50


def chosen_duty(record: Record, pumps: Sequence[Pump], station: Station, most: int) -> Duty:
    sets, name = _candidates(record, pumps, most), record.values["id"]
    duties = [found for each in sets if (found := duty(each, station))]
    if not duties and (len(sets) == 1 or record.is_locked("pump_model")):
        _put_set(record, sets[0])  # so that the report can plot the curves that miss
        raise CauceError(_miss(name, sets[0], station))
    if not duties:
        raise CauceError(
            f"At station {name}, no pump of the file meets the system curve within its own curve: "
            "add other pumps, raise MAX_PUMPS or change the main."
        )
    best = ranked(duties, (record.values["need_ls"] or 0.0) / 1000)
    if not best:
        best = [max(duties, key=lambda each: each.point.flow)]
        record.warn(f"At station {name}, no pump tried gives the flow: the nearest is shown.")
    _put_set(record, best[0].pump_set)
    if any(len(each.pump_set.pumps) < len(best[0].pump_set.pumps) for each in best):
        record.note("Fewer pumps would give the flow, but their suction fails.")
    safe = [each for each in best[1:] if not each.cavitates]
    others = (f"{_short(each.pump_set)}, {1000 * each.point.flow:.1f} L/s" for each in safe[:3])
    record.put("pump_alts", "; ".join(others) or None)
    return best[0]


def _coupling(pump_set: PumpSet) -> str:
    return "single" if len(pump_set.pumps) == 1 else "series" if pump_set.in_series else "parallel"


def _short(pump_set: PumpSet) -> str:
    count, model = len(pump_set.pumps), _model(pump_set)
    return model if count == 1 else f"{count}×{model} ({_coupling(pump_set)})"


def _model(pump_set: PumpSet) -> str:
    names = [pump.name for pump in pump_set.pumps]
    return names[0] if len(set(names)) == 1 else " + ".join(names)


def _put_set(record: Record, pump_set: PumpSet) -> None:
    record.put_all(
        pump_model=_model(pump_set),
        pump_count=len(pump_set.pumps),
        coupling=_coupling(pump_set),
        pump_curve=curves_text(pump_set.pumps),
    )


def _candidates(record: Record, pumps: Sequence[Pump], most: int) -> list[PumpSet]:
    coupling = record.choice("coupling", ("single", "series", "parallel"))
    count = record.number("pump_count")
    if count is not None and count not in range(1, _MOST_COUNT + 1):
        raise CauceError(f"pump_count is {count:g}: give a whole number from 1 to {_MOST_COUNT}.")
    named = _named(record.text("pump_model"), pumps)
    if len(named) > 1:
        groups = [named] if count in (None, len(named)) else []
    else:
        least = 2 if coupling in ("series", "parallel") else 1
        counts = [int(count)] if count else range(least, max(most, least) + 1)
        groups = [(pump,) * number for pump in named or pumps for number in counts]
    ways = {"single": (), "series": (True,), "parallel": (False,), None: (False, True)}[coupling]
    alone = (False,) if coupling in (None, "single") else ()
    sets = [PumpSet(group, way) for group in groups for way in (ways if group[1:] else alone)]
    if not sets:
        raise CauceError("pump_model, pump_count and coupling disagree: correct or unlock one.")
    return sets


def _named(text: str, pumps: Sequence[Pump]) -> tuple[Pump, ...]:
    known = {pump.name.lower(): pump for pump in pumps}
    words = [text] if text.lower() in known else [word.strip() for word in text.split("+") if text]
    for word in (word for word in words if word.lower() not in known):
        raise CauceError(f"CURVES has no pump called “{word}”: correct pump_model.")
    return tuple(known[word.lower()] for word in words)


def _miss(name: object, pump_set: PumpSet, station: Station) -> str:
    curve, model = combined(pump_set.pumps, pump_set.in_series), _model(pump_set)
    if not curve:
        return f"At station {name}, the curves of {model} have no range in common: choose others."
    flow, head = curve[0]
    if head <= (asked := station.system.head(flow)):
        return (
            f"At station {name}, the pump {model} never meets the system curve, as it gives at "
            f"most {head:.2f} m against {asked:.2f} m: choose a higher pump, or more in series."
        )
    return (
        f"At station {name}, the pump {model} never meets the system curve, as it would run beyond "
        f"its last point at {1000 * curve[-1][0]:.1f} L/s: choose another pump, or throttle it."
    )
