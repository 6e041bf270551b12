"""Read a standard's TOML file. Every complaint names the key."""

from __future__ import annotations

import dataclasses
import difflib
import itertools
import re
import sys
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from ..design import standard as model
from ..design.ditch_surfaces import VELOCITY_TABLES
from ..errors import CauceError
from ..hydraulics.inlets import find_inlet
from ..hydraulics.shapes import SHAPES
from ..hydrology.adoption import RULES
from ..places import RESOURCES
from .text import decode, read_bytes

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

FORMAT = 1
T = TypeVar("T")
_SECTIONS = {
    "concentration": model.ConcentrationRules,
    "flows": model.FlowRules,
    "culvert": model.CulvertRules,
    "ford": model.FordRules,
    "bridge": model.BridgeRules,
    "ditch": model.DitchRules,
}
_ENTRY_KEYS = (
    *("class", "shape", "material", "inlet"),
    *("manning_n", "max_velocity_ms", "sizes", "barrels"),
)
_FREEBOARDS = {"freeboard": 0.9, "tall_freeboard_m": 2.0}


def shipped(name: str) -> Path:
    return RESOURCES / "standards" / f"{name}.toml"


def read_standard(path: str | Path) -> model.Standard:
    name = Path(path).name
    text = decode(read_bytes(path))
    for listed in re.findall(r"^[^#\n]*?(\[[0-9, ]+\])", text, re.MULTILINE):
        if re.search("[0-9],[0-9]", listed) and re.search(", +[0-9]", listed):
            raise CauceError(
                f"In the standard {name}, {listed} seems to have decimal commas: write decimal "
                "points, and a space after each comma."
            )
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise CauceError(f"The standard {name} is not valid TOML ({error}): correct it.") from None
    return _Reader(name).standard(document)


class _Reader:
    def __init__(self, file: str) -> None:
        self.file = file
        self.rules: dict[str, tuple[Any, str]] = {}

    def refuse(self, key: str, problem: str) -> NoReturn:
        raise CauceError(f"In the standard {self.file}, {key} {problem}.")

    def standard(self, document: dict[str, Any]) -> model.Standard:
        if document.get("format") != FORMAT:
            self.refuse("format", f"must be {FORMAT}: set it, or update Cauce if the file is newer")
        self.table(document, "", ("format", "name", "classes", "catalogue", *_SECTIONS))
        classes = self.table(document.get("classes"), "classes", model.CLASSES)
        sections: dict[str, Any] = {
            key: self.section(document.get(key, {}), key, kind) for key, kind in _SECTIONS.items()
        }
        self.word(sections["concentration"].method, "concentration.method", RULES)
        self.word(sections["ditch"].velocity_table, "ditch.velocity_table", VELOCITY_TABLES)
        entries = document.get("catalogue")
        if not entries or not isinstance(entries, list):
            self.refuse("catalogue", "is missing: add a [[catalogue]] entry")
        return model.Standard(
            name=str(document.get("name", self.file)),
            classes={name: self.structure_class(classes, name) for name in model.CLASSES},
            catalogue=tuple(
                option
                for number, entry in enumerate(entries, 1)
                for option in self.options(entry, f"catalogue[{number}]")
            ),
            rules=self.rules,
            **sections,
        )

    def table(self, found: Any, key: str, known: Collection[str]) -> dict[str, Any]:
        if not isinstance(found, dict):
            self.refuse(key, f"is missing or not a table: add [{key}]")
        for unknown in found.keys() - known:
            close = difflib.get_close_matches(unknown, known, 1) or known
            self.refuse(f"{key}.{unknown}".lstrip("."), f"is not a key: use {', '.join(close)}")
        return found

    def value(self, table: dict[str, Any], prefix: str, name: str) -> Any:
        """A bare value, or one written with its source."""
        key, found, source = f"{prefix}.{name}", table.get(name), ""
        if isinstance(found, dict):
            source = self.table(found, key, ("value", "source")).get("source", "")
            found = found.get("value")
        if found is None:
            self.refuse(key, "is missing: add it")
        self.rules[key] = (found, str(source))
        return found

    def number(self, found: Any, key: str, low: float, high: float) -> float:
        if type(found) not in (int, float) or not low <= found <= high:
            self.refuse(key, f"is {found!r}: give a number from {low:g} to {high:g}")
        return float(found)

    def word(self, found: Any, key: str, known: Collection[str]) -> str:
        if not isinstance(found, str) or found not in known:
            self.refuse(key, f"is {found!r}: use one of {', '.join(known)}")
        return found

    def section(self, found: Any, key: str, kind: type[T]) -> T:
        fields = dataclasses.fields(kind)  # type: ignore[arg-type]
        table = self.table(found, key, [field.name for field in fields])
        values = {}
        for field in fields:
            if field.name in table or field.default is dataclasses.MISSING:
                values[field.name] = self.value(table, key, field.name)
                values[field.name] = self.checked(values[field.name], f"{key}.{field.name}", field)
        return kind(**values)

    def checked(self, found: Any, key: str, field: dataclasses.Field[Any]) -> Any:
        if limits := field.metadata.get("range"):
            return self.number(found, key, *limits)
        if limits := field.metadata.get("pairs"):
            if not isinstance(found, list) or any(
                not isinstance(p, list) or len(p) != 2 for p in found
            ):
                self.refuse(key, "is not a list of pairs: write it as [[15, 0.75], [30, 0.9]]")
            return tuple(tuple(self.number(part, key, *limits) for part in pair) for pair in found)
        return self.flag(found, key) if isinstance(field.default, bool) else found

    def flag(self, found: Any, key: str) -> bool:
        if not isinstance(found, bool):
            self.refuse(key, f"is {found!r}: write true or false")
        return found

    def structure_class(self, classes: dict[str, Any], name: str) -> model.StructureClass:
        found = self.section(classes.get(name), f"classes.{name}", model.StructureClass)
        if bool(found.return_yr) == bool(found.risk and found.life_yr) or found.years <= 1:
            self.refuse(f"classes.{name}", "needs either return_yr, or risk and life_yr: give one")
        return found

    def options(self, found: Any, key: str) -> Iterator[model.Option]:
        entry = {"barrels": [1]} | self.table(
            found, key, (*_ENTRY_KEYS, "on_request", *_FREEBOARDS)
        )
        values = {name: self.value(entry, key, name) for name in _ENTRY_KEYS}
        structure_class = self.word(values["class"], f"{key}.class", model.CLASSES[:-1])
        shape = self.word(values["shape"], f"{key}.shape", SHAPES)
        material, inlet = str(values["material"]), str(values["inlet"])
        try:
            find_inlet(shape, material, inlet)
        except CauceError as error:
            raise CauceError(
                f"In the standard {self.file}, {key}.inlet is unknown. {error}"
            ) from None
        manning_n = self.number(values["manning_n"], f"{key}.manning_n", 0.005, 0.1)
        velocity = self.number(values["max_velocity_ms"], f"{key}.max_velocity_ms", 0.5, 30)
        extras: dict[str, Any] = {
            name: self.number(self.value(entry, key, name), f"{key}.{name}", 0, most)
            for name, most in _FREEBOARDS.items()
            if name in entry
        }
        extras["on_request"] = self.flag(entry.get("on_request", False), f"{key}.on_request")
        for name in ("sizes", "barrels"):
            if not values[name] or not isinstance(values[name], list):
                self.refuse(f"{key}.{name}", "is not a list: write it between square brackets")
        for size, barrels in itertools.product(values["sizes"], values["barrels"]):
            pair = [size, size] if shape == "circular" else size
            if not isinstance(pair, list) or len(pair) != 2:
                self.refuse(f"{key}.sizes", f"has {size!r}: write each size as [span, rise]")
            span, rise = (self.number(side, f"{key}.sizes", 0.1, 20) for side in pair)
            if not self.number(barrels, f"{key}.barrels", 1, 20).is_integer():
                self.refuse(f"{key}.barrels", f"has {barrels!r}: give whole numbers")
            yield model.Option(
                structure_class,
                shape,
                material,
                inlet,
                manning_n,
                velocity,
                span,
                rise,
                int(barrels),
                entry=key,
                **extras,
            )
