"""Look-up tables from a land-cover class to Manning's n."""

from __future__ import annotations

from ..errors import CauceError
from ..hydraulics.roughness import stream_types, tabulated
from ..numbers import parse_number
from ..places import coefficients
from .layers import read_layer
from .lookup import class_key
from .maps import layer_names
from .tables import refuse_near_misses
from .text import fold

_HEADINGS = (
    ("lc class", "class", "code", "value", "clase", "codigo", "clave", "valor"),
    ("manning n", "n", "manning", "n manning", "n de manning", "roughness", "rugosidad"),
    ("n type", "type", "tipo"),
)


def worldcover_roughness(end: str) -> dict[str, float]:
    return {
        r["lc_class"]: tabulated(r["n_type"], end) for r in coefficients("worldcover_roughness")
    }


def read_roughness(path: str, end: str) -> dict[str, float]:
    """The classes that have an n, or the key of a row of the table of natural streams."""
    if path.lower().endswith(".gpkg") and "n_classes" in layer_names(path):
        path += "|layername=n_classes"
    table = read_layer(path, lambda heading: any(fold(heading) in each for each in _HEADINGS))
    spelled = {fold(column): column for column in table.columns}
    code, number, kind = (next((spelled[h] for h in hs if h in spelled), "") for hs in _HEADINGS)
    if not code or not (number or kind):
        raise CauceError(
            f"The look-up table {table.name} has the columns {', '.join(table.columns)}: give it "
            "lc_class, and manning_n or n_type."
        )
    if not table.features:
        raise CauceError(f"The table {table.name} has only headings: fill it in.")
    if not number:
        refuse_near_misses(table, (code, kind), {"manning_n": "manning|roughness|rugosidad"})
    found: dict[str, float] = {}
    for values in (feature.values for feature in table.features):
        key, word = class_key(values[code]), fold(values.get(kind)).replace(" ", "_")
        try:
            manning = parse_number(values.get(number))
            if manning is None and word:
                if word not in stream_types():
                    raise CauceError(
                        f"n_type is “{word}”: write one of {', '.join(stream_types())}."
                    )
                manning = tabulated(word, end)
            if manning is not None and not 0 < manning <= 1:
                raise CauceError(f"n is {manning:g}: give a value above 0 and up to 1.")
            if manning is not None and not key:
                raise CauceError("a row has n but no class: fill in lc_class.")
            if manning is not None and found.setdefault(key, manning) != manning:
                raise CauceError("two rows differ: delete one.")
        except CauceError as error:
            raise CauceError(f"In {table.name}, class {key}: {error}") from None
    return found
