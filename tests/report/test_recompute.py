"""A reviewer's check: the results follow from the numbers that the report prints, and no others.

Nothing here is imported from Cauce.
"""

import math
import re
from html.parser import HTMLParser

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

G = 9.81
NUMBER = r"-?\d+(?:\.\d+)?"


class Sheets(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.sheets, self.depth, self.in_cell = [], 0, False
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        if tag == "section" and "sheet" in dict(attributes).get("class", "").split():
            self.sheets.append(Sheet())
            self.depth = 1
        elif self.depth and tag == "section":
            self.depth += 1
        elif self.depth and tag == "tr":
            self.sheets[-1].append([])
        elif self.depth and tag == "td":
            self.sheets[-1][-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag):
        self.depth -= tag == "section" and self.depth > 0
        self.in_cell &= tag != "td"

    def handle_data(self, text):
        if self.in_cell:
            self.sheets[-1][-1][-1] += text


class Sheet(list):
    """Rows of cells. A step's row ends with its working, its result and its source."""

    def rows(self, label):
        steps = (row for row in self if len(row) == 5 and row[-2] not in ("Passes", "Fails"))
        return [row for row in steps if re.fullmatch(label, row[0].strip())]

    def result(self, label):
        return float(re.match(NUMBER, self.rows(label)[0][-2].strip())[0])

    def numbers(self, label):
        return numbers(self.rows(label)[0])

    def data(self, label):
        return data(self.rows(label)[0])


def numbers(row):
    return [float(n) for n in re.findall(NUMBER, row[-3].replace("− ", "-").split(";")[0])]


def data(row):
    return {name: float(n) for name, n in re.findall(rf"(\w+) = ({NUMBER})", row[-3])}


@pytest.fixture(scope="module")
def sheets(valley_study):
    found = Sheets(valley_study[0]).sheets
    return {
        "culvert": next(sheet for sheet in found if sheet.rows("Barrel")),
        "bridge": next(sheet for sheet in found if sheet.rows("Opening")),
    }


def design_flow(sheet):
    basin = sheet.data("Basin")
    tc = max(
        0.01947 * basin["L"] ** 0.77 / basin["S"] ** 0.385, sheet.numbers("Concentration time")[-1]
    )
    assert sheet.result("Concentration time") == approx(tc, abs=0.01)
    climate, weight, gauge = sheet.numbers("24-hour rain, .*")
    rain = climate * weight * gauge * (tc / 1440) ** 0.25  # Dick and Peschke
    assert sheet.result("Rain in .*") == approx(rain, rel=1e-3)
    flow = sheet.data("Land cover")["C"] * rain * 60 / tc * basin["A"] / 3.6
    assert sheet.result("Design flow") == approx(flow, rel=2e-3)  # the manual's 0.278 is 1/3.6
    return sheet.result("Design flow")


def box_profile(sheet, flow, start, direction):
    """The depth at the barrel's other end, by integrating dy/dx = (S − Sf)/(1 − Fr²)."""
    box, z = sheet.data("Barrel"), sheet.data("Levels")
    width, slope = box["B"], (z["zi"] - z["zo"]) / box["L"]

    def change(_, y):
        friction = (flow * box["n"]) ** 2 * (width + 2 * y) ** (4 / 3) / (width * y) ** (10 / 3)
        return direction * (slope - friction) / (1 - flow**2 / (G * width**2 * y**3))

    return solve_ivp(change, (0, box["L"]), [start], rtol=1e-8, atol=1e-10).y[0, -1]


def check_culvert(sheet, flow):
    """Returns which control governs."""
    box, z = sheet.data("Barrel"), sheet.data("Levels")
    each, slope = flow / sheet.numbers("Flow in one barrel")[1], (z["zi"] - z["zo"]) / box["L"]
    working = sheet.rows("Headwater depth, inlet control")[0][-3]
    _, *terms, factor, _ = numbers([re.sub(r"X\^\d", "X", working), "", ""])
    intensity = (each / 0.3048**3) / (box["B"] / 0.3048 * (box["D"] / 0.3048) ** 1.5)
    by_inlet = box["D"] * (np.polyval(terms[::-1], intensity) + factor * slope)
    assert sheet.result("Headwater depth, inlet control") == approx(by_inlet, abs=0.003)

    critical, tail = (each**2 / box["B"] ** 2 / G) ** (1 / 3), z["zt"] - z["zo"]
    area, perimeter = box["B"] * critical, box["B"] + 2 * critical
    if area * (area / perimeter) ** (2 / 3) * slope**0.5 / box["n"] > each and tail < critical:
        assert "Does not control" in sheet.rows("Headwater depth, outlet control")[0][-2]
        by_outlet, leaving = 0, box_profile(sheet, each, 0.9999 * critical, 1)
    else:
        leaving = max(tail, 1.0001 * critical)
        entry = box_profile(sheet, each, leaving, -1)
        by_outlet = entry + (1 + box["ke"]) * (each / box["B"] / entry) ** 2 / (2 * G)
        assert sheet.result("Headwater depth, outlet control") == approx(by_outlet, abs=0.003)
    assert sheet.result("Headwater") == approx(z["zi"] + max(by_inlet, by_outlet), abs=0.003)
    assert sheet.result("Outlet velocity") == approx(each / box["B"] / leaving, rel=2e-3)
    return "inlet" if by_inlet > by_outlet else "outlet"


def test_a_culvert_follows_from_its_sheet(sheets):
    assert check_culvert(sheets["culvert"], design_flow(sheets["culvert"])) == "inlet"


def test_a_culvert_under_outlet_control_follows_from_its_sheet(outlet_control_page):
    (sheet,) = Sheets(outlet_control_page).sheets
    assert check_culvert(sheet, design_flow(sheet)) == "outlet"


def wetted(ground, level, left=-math.inf, right=math.inf):
    x = np.linspace(max(ground[0, 0], left), min(ground[-1, 0], right), 20001)
    z = np.interp(x, *ground.T)
    depth = np.maximum(level - (z[1:] + z[:-1]) / 2, 0)
    return depth @ np.diff(x), np.hypot(np.diff(x), np.diff(z))[depth > 0].sum()


def test_a_bridge_follows_from_its_sheet(sheets):
    sheet = sheets["bridge"]
    flow, river, opening = design_flow(sheet), sheet.data("River"), sheet.data("Opening")
    points = re.findall(NUMBER, sheet.rows("Ground at the upstream face")[0][-3])
    ground, slope = np.array(points, float).reshape(-1, 2), river["S"]

    def conveyance(area, perimeter):
        return area ** (5 / 3) / perimeter ** (2 / 3) / river["n"]

    ends = ground[:, 1].min() + 0.1, ground[:, 1].max()
    natural = brentq(lambda z: conveyance(*wetted(ground, z)) * slope**0.5 - flow, *ends)
    assert sheet.result("Level without the bridge") == approx(natural, abs=0.006)
    assert sheet.result("Conveyance without .*") == approx(flow / slope**0.5, rel=1e-3)

    # The standard step, from uniform flow below the bridge, with the sections as printed.
    sections, levels = [data(row) for row in sheet.rows(".*: section")], sheet.rows(".*: level")
    face, start = opening["W"] / 2 + 1, -float(levels[0][0].split()[0])
    level, place, found = natural + slope * (start - face), start, []
    for below, above, row in zip(sections, sections[1:], levels[1:], strict=False):
        length, loss = numbers(row)[3], numbers(row)[-2]
        heads = [(flow / at["A"]) ** 2 / (2 * G) for at in (below, above)]
        mean = sum(conveyance(at["A"], at["P"]) for at in (below, above)) / 2
        level += heads[0] - heads[1] + length * (flow / mean) ** 2 + loss * abs(heads[0] - heads[1])
        place += length
        found.append((level, place))
        assert float(row[-2].split()[0]) == approx(level, abs=0.003)
    assert len(found) == 5
    at_face = level - slope * (place - face)
    assert sections[-1]["A"] == approx(wetted(ground, at_face)[0], rel=0.005)
    backwater = at_face - natural
    assert sheet.result("Backwater") == approx(backwater, abs=0.003)
    assert sheet.result("Design water level") == approx(natural + backwater, abs=0.008)
    clearance = next(row for row in sheet if row and row[0].strip() == "Clearance (m)")
    least = float(re.search(rf"≥\s*({NUMBER})", " ".join(clearance))[1])
    assert sheet.result("Soffit") == approx(natural + backwater + least, abs=0.008)

    under = min(z - slope * (at - face) for z, at in (found[0], found[3]))
    pier = float(re.search(NUMBER, sheet.rows("Each span")[0][-1])[0])
    assert sheet.numbers("Each span")[1] == 2
    middle = (opening["xl"] + opening["xr"]) / 2
    area = wetted(ground, under, opening["xl"], opening["xr"])[0]
    area -= wetted(ground, under, middle - pier / 2, middle + pier / 2)[0]
    assert sheet.result("Velocity under the bridge") == approx(flow / area, abs=0.01)


def test_a_bridges_scour_follows_from_its_sheet(sheets):
    sheet = sheets["bridge"]
    flow, width, depth = sheet.numbers("Opening velocity, design flood")
    d50 = sheet.numbers("Critical velocity, design flood")[4] / 1000
    contraction = (flow**2 / (40 * (1.25 * d50) ** (2 / 3) * width**2)) ** (3 / 7) - depth
    _, *factors, pier, _, y, _, froude, _ = sheet.numbers("Pier scour, CSU.*, design flood")
    at_pier = 2 * y * math.prod(factors) * (pier / y) ** 0.65 * froude**0.43
    label = "Scour at the left abutment, Froehlich, design flood"
    _, shape, skew, length, _, y, _, froude, *_ = sheet.numbers(label)
    at_abutment = y * (2.27 * shape * skew * (length / y) ** 0.43 * froude**0.61 + 1)
    for support, local in (("piers", at_pier), ("left abutment", at_abutment)):
        total = sheet.result(f"Total scour, {support}, design flood")
        assert total == approx(contraction + local, abs=0.01)
    lowest = sheet.numbers("Scour level, design flood")[0] - contraction - max(at_pier, at_abutment)
    assert sheet.result("Scour level, design flood") == approx(lowest, abs=0.01)
