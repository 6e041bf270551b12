"""A LandXML file's elements, units and points."""

from __future__ import annotations

import math
import re
from pathlib import Path

# Only the tree is xml.etree's: defusedxml does all the parsing.
from xml.etree.ElementTree import Element, ParseError, TreeBuilder  # nosec B405

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from ...errors import CauceError
from ...limits import XML_DEPTH, XML_ELEMENTS
from ..design_lines import FOOT, LARGEST, SURVEY_FOOT
from ..text import decode, read_bytes

_METRES = {
    **{"millimeter": 0.001, "centimeter": 0.01, "meter": 1.0, "kilometer": 1000.0},
    **{"foot": FOOT, "ussurveyfoot": SURVEY_FOOT, "inch": FOOT / 12, "mile": 5280 * FOOT},
}
_RADIANS = {"radians": 1.0, "grads": math.pi / 200, "decimal degrees": math.pi / 180}
_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']""")
_BULK = ("Surfaces", "CrossSects")  # most of a large file, and of no use here


class _Builder:
    """Builds the tree without namespaces, which differ by version and country."""

    def __init__(self, file: str) -> None:
        self._tree, self._skipped = TreeBuilder(), 0
        self._file, self._kept, self._depth = file, 0, 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition("}")[2]
        if self._skipped or name in _BULK:
            self._skipped += 1
        else:
            self._tree.start(name, attributes)
            self._kept += 1
        self._depth += 1
        if self._kept > XML_ELEMENTS or self._depth > XML_DEPTH:
            raise CauceError(
                f"The file {self._file} has more than {XML_ELEMENTS} XML elements or "
                f"{XML_DEPTH} levels of them: export only the alignments."
            )

    def end(self, tag: str) -> None:
        self._depth -= 1
        if self._skipped:
            self._skipped -= 1
        else:
            self._tree.end(tag.rpartition("}")[2])

    def data(self, text: str) -> None:
        if not self._skipped:
            self._tree.data(text)

    def close(self) -> Element:
        return self._tree.close()


def _text(data: bytes) -> str:
    if declared := _ENCODING.match(data[:200]):
        try:
            text = data.decode(declared[1].decode())
        except (LookupError, ValueError):
            text = ""  # editors save in their own encoding and leave the declaration as it was
        if text.lstrip().startswith("<?xml"):
            return text
    return decode(data)


def _parse(path: Path) -> Element:
    parser = DefusedXMLParser(target=_Builder(path.name))
    try:
        parser.feed(_text(read_bytes(path)).lstrip())
        root: Element | None = parser.close()
    except DefusedXmlException:
        raise CauceError(
            f"The file {path.name} declares XML entities, which are never expanded: export it "
            "again from the design program."
        ) from None
    except (ParseError, UnicodeError) as error:
        raise CauceError(
            f"The file {path.name} is not well-formed XML ({error}): export it again as LandXML."
        ) from None
    if root is None or root.tag != "LandXML":
        raise CauceError(f"The file {path.name} is XML but not LandXML: export it as LandXML 1.2.")
    return root


def numbers(text: str | None, owner: str) -> list[float]:
    found = []
    for word in (text or "").split():
        try:
            found.append(float(word))
        except ValueError:
            found.append(math.nan)
        if not abs(found[-1]) < LARGEST:
            raise CauceError(
                f"“{word[:40]}” in {owner} is not a usable number: export the file again, with "
                "decimal points."
            )
    return found


class Document:
    def __init__(self, path: Path) -> None:
        self.root = _parse(path)
        self.warnings: list[str] = []
        units = next((u.attrib for u in self.root.iterfind("Units/*") if u.get("linearUnit")), {})
        if not units:
            self.warnings.append("The file states no unit of length: metres were assumed.")
        linear = units.get("linearUnit", "meter")
        if linear.lower() not in _METRES:
            raise CauceError(f"The file's unit, {linear}, is not known: export it in metres.")
        self.unit = _METRES[linear.lower()]
        # The schema keeps elevationUnit for attributes such as ellipsoidHeight.
        height = units.get("elevationUnit", linear).lower().replace("feet", "foot")
        if not math.isclose(_METRES.get(height, 0.0), self.unit, rel_tol=1e-5):
            self.warnings.append(
                f"The file has lengths in {linear} and an elevation unit of {height}: levels were "
                "read in the unit of length, so check one against the design."
            )
        self._angular = units.get("angularUnit", "radians")
        self._points = {point.get("name"): point for point in self.root.iter("CgPoint")}

    @property
    def crs_definitions(self) -> list[str]:
        """What the file says of its CRS, best first."""
        system = self.root.find("CoordinateSystem")
        said = {} if system is None else system.attrib
        code = said.get("epsgCode", "").upper().removeprefix("EPSG:").strip()
        return [text for text in (code and f"EPSG:{code}", said.get("ogcWktCode")) if text]

    @property
    def is_from_civil_3d(self) -> bool:
        return any("Civil 3D" in a.get("name", "") for a in self.root.iterfind("Application"))

    def length(self, element: Element, name: str) -> float | None:
        """An attribute, in metres."""
        values = numbers(element.get(name), f"{element.tag} {name}")
        return values[0] * self.unit if values else None

    def needed(self, element: Element, name: str) -> float:
        if (value := self.length(element, name)) is None:
            raise lacks(element, name)
        return value

    def angle(self, element: Element, name: str) -> float | None:
        """An attribute's size, in radians."""
        if not (values := numbers(element.get(name), f"{element.tag} {name}")):
            return None
        if self._angular == "decimal dd.mm.ss":
            degrees, rest = divmod(round(abs(values[0]) * 1e4, 6), 1e4)
            return math.radians(degrees + rest // 100 / 60 + rest % 100 / 3600)
        if self._angular not in _RADIANS:
            raise CauceError(
                f"The file's unit of angle, {self._angular}, is not known: export it in degrees."
            )
        return abs(values[0]) * _RADIANS[self._angular]

    def point(self, element: Element, name: str) -> np.ndarray:
        if (child := element.find(name)) is None:
            raise lacks(element, name)
        return self.coordinates(child)

    def coordinates(self, point: Element) -> np.ndarray:
        """Easting and northing. LandXML writes the northing first."""
        values = numbers(point.text, point.tag)
        if not values and (reference := point.get("pntRef")):
            return self.named_point(reference)
        if len(values) not in (2, 3):
            raise lacks(point, "northing, easting")
        return np.array([values[1], values[0]]) * self.unit

    def named_point(self, name: str) -> np.ndarray:
        point = self._points.get(name)
        for _ in range(10):  # a point may itself be a reference
            if point is not None and (point.text or "").strip():
                return self.coordinates(point)
            point = None if point is None else self._points.get(point.get("pntRef", ""))
        raise CauceError(f"The point “{name}” is not in the file: export the points with it.")


def lacks(element: Element, name: str) -> CauceError:
    return CauceError(f"An element {element.tag} lacks a valid {name}: export the file again.")
