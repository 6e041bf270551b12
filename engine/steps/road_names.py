"""Which field of the user's roads names them."""

from __future__ import annotations

from ..errors import CauceError
from ..table import Table


def name_field(roads: Table, chosen: str | None) -> str | None:
    field = roads.find_column([chosen] if chosen else ["name", "nombre", "road"])
    if chosen and not field:
        raise CauceError(
            f"The roads have no field {chosen}: choose one of {', '.join(roads.columns)}."
        )
    return field
