"""LandXML alignments, against the files' own figures and closed forms."""

import math
import re

import numpy as np
import pytest
from cauce.engine import limits
from cauce.engine.errors import CauceError
from designs import EAST, NORTH, alignment, curve, imported, landxml, line, point, profile, pvis
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.special import fresnel

STRAIGHT = line((0, 0), (1000, 0))


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8", **inputs):
        whole = content if "<LandXML" in content else landxml(content)
        (tmp_path / "road.xml").write_bytes(whole.encode(encoding))
        return imported(tmp_path / "road.xml", **inputs)

    return read


def level(row, station):
    return np.interp(station, row["xyzm"][:, 3], row["xyzm"][:, 2])


@pytest.mark.parametrize(
    ("file", "name", "length", "start"),
    [
        ("mdt_road_spirals.xml", "Horizontal", 507.067, 0),
        ("inframodel_m3_road.xml", "M3_RS - CL", 1266.246238, 0),
        ("civil3d_four_alignments.xml", "SAN1_COM", 40.179354, 0),
        ("civil3d_four_alignments.xml", "SAN1_XD-B02", 1709.845032, -8.249974),
        ("civil3d_four_alignments.xml", "SAN1_XG-3eme_Voie", 104.421147, 0),
        ("civil3d_four_alignments.xml", "SAN1_XG-B02", 1693.042183, 0),
    ],
)
def test_real_files_measure_what_they_state(shared, file, name, length, start):
    crs = {"CRS": "EPSG:25830"} if "mdt" in file else {}
    found = imported(shared / "inputs" / "alignments" / file, NAMES=name.lower(), **crs)
    assert sum(row["shape_"].length for row in found) == approx(length, abs=0.01)
    ends = (found[0]["sta_from_m"], found[-1]["sta_to_m"])
    assert ends == approx((start, start + length), abs=0.001)
    warnings = [n for n in found[0]["notes"].splitlines() if "warning:" in n]
    assert all("does not cover" in warning for warning in warnings)
    if name == "SAN1_XG-B02":
        assert [(r["sta_from_m"], r["has_level"]) for r in found] == [(0, 0), (280, 1), (870, 0)]


@pytest.mark.parametrize(("rot", "degrees"), [("ccw", 90), ("cw", 270)])
@pytest.mark.parametrize(
    ("unit", "per_degree"),
    [(None, 0), ("grads", 10 / 9), ("radians", math.pi / 180), ("decimal dd.mm.ss", 1)],
)
def test_arcs_turn_either_way_by_centre_or_by_angle(read, rot, degrees, unit, per_degree):
    more = f'rot="{rot}" radius="50" delta="{degrees * per_degree}"'
    plan = curve((50, 0), None if unit else (0, 0), (0, 50), more)
    units = f'<Metric linearUnit="meter" angularUnit="{unit or "radians"}"/>'
    (row,) = read(landxml(alignment(plan), units))
    assert row["axis_len_m"] == approx(50 * math.radians(degrees), abs=1e-3)
    assert np.hypot(*row["xyzm"][:, :2].T) == approx(50, abs=1e-4)


@pytest.mark.parametrize(("first", "last"), [(0, 90), (90, 0), (30, 90), (90, 30)])
@pytest.mark.parametrize("side", [1, -1])
def test_clothoids_follow_fresnels_integrals(read, first, last, side):
    def exact(s):  # of the clothoid with A = 80
        y, x = fresnel(s / (80 * math.sqrt(math.pi)))
        return np.stack((x, side * y), -1) * 80 * math.sqrt(math.pi)

    radii = [80**2 / s if s else "INF" for s in (first, last)]
    sense = np.sign(last - first)
    plan = (
        f'<Spiral length="{abs(last - first)}" radiusStart="{radii[0]}" radiusEnd="{radii[1]}" '
        f'rot="{"ccw" if side == sense else "cw"}" spiType="clothoid">'
        f"{point('Start', *exact(first))}{point('End', *exact(last))}</Spiral>"
    )
    (row,) = read(alignment(plan))
    assert row["xyzm"][:, :2] == approx(exact(first + sense * row["xyzm"][:, 3]), abs=1e-4)
    assert row["status"] == "ok"


@pytest.mark.parametrize(
    ("kind", "share"),
    [("bloss", lambda u: 3 * u**2 - 2 * u**3), ("cosine", lambda u: (1 - np.cos(np.pi * u)) / 2)],
)
def test_other_spirals_follow_their_curvature(read, kind, share):
    def turning(s, state):
        return np.cos(state[2]), np.sin(state[2]), share(s / 80) / 100

    exact = solve_ivp(turning, (0, 80), (0, 0, 0), dense_output=True, rtol=1e-9, atol=1e-9).sol
    plan = (
        f'<Spiral length="80" radiusStart="INF" radiusEnd="100" rot="ccw" spiType="{kind}">'
        f"{point('Start', 0, 0)}{point('End', *exact(80)[:2])}</Spiral>"
    )
    (row,) = read(alignment(plan))
    assert row["xyzm"][:, :2] == approx(exact(row["xyzm"][:, 3])[:2].T, abs=1e-4)


def test_a_bad_alignment_gets_its_own_error_and_the_others_finish(read):
    bad = alignment('<Spiral spiType="weinerBogen"/>', name="Ramal")
    found = read(bad + alignment(STRAIGHT) + alignment(STRAIGHT))
    assert [(r["road"], r["status"]) for r in found] == [
        *(("Eje", "ok"), ("Eje (2)", "ok"), ("Ramal", "error"))
    ]
    with pytest.raises(CauceError, match="Ramal: Spirals of type weinerBogen"):
        read(bad)
    with pytest.raises(CauceError, match="choose among Ramal"):
        read(bad, NAMES="Otro")


def test_irregular_lines_chains_and_point_references(read):
    places = {"a": (0, 0), "b": (30, 40), "c": (30, 100), "d": (130, 100)}
    points = "".join(
        f'<CgPoint name="{name}">{NORTH + y} {EAST + x} 7</CgPoint>'
        for name, (x, y) in places.items()
    )
    plan = (
        '<Line><Start pntRef="a"/><End pntRef="b"/></Line><Chain>b c d</Chain>'
        f'<IrregularLine><Start pntRef="d"/>{point("End", 140, 110)}'
        f"<PntList3D>{NORTH + 100} {EAST + 140} 3</PntList3D></IrregularLine>"
    )
    (row,) = read(landxml(alignment(plan), head=f"<CgPoints>{points}</CgPoints>"))
    assert row["xyzm"][:, 3] == approx([0, 50, 110, 210, 220, 230])
    assert not row["has_level"]


def test_equations_cut_the_line_whatever_their_order(read):
    equations = (
        '<StaEquation staInternal="700" staAhead="5000" staIncrement="decreasing"/>'
        '<StaEquation staInternal="100" staBack="100" staAhead="1000"/>'
        '<StaEquation staInternal="400" staBack="1300" staAhead="1250"/>'
    )
    found = read(alignment(STRAIGHT, equations, 'staStart="-100"'))
    assert [(r["xyzm"][0, 0], r["sta_from_m"], r["sta_to_m"]) for r in found] == [
        *((0, -100, 100), (200, 1000, 1300), (500, 1250, 1550), (800, 5000, 4800))
    ]
    assert {(r["status"], r["axis_len_m"]) for r in found} == {("ok", 1000)}


@pytest.mark.parametrize(("middle", "end", "status"), [(600, 1000, "ok"), (1100, 1500, "warning")])
def test_a_profile_may_have_the_equations_applied_or_not(read, middle, end, status):
    rest = '<StaEquation staBack="200" staAhead="700"/>'
    rest += profile(pvis((0, 100), (middle, 112), (end, 100)))
    before, after = read(alignment(STRAIGHT, rest))
    assert (level(before, 200), level(after, 700), level(after, 1100)) == approx((104, 104, 112))
    assert after["status"] == status


@pytest.mark.parametrize("end", [900, 950])
def test_civil_3d_never_applies_the_equations_to_a_profile(read, end):
    # The road's last station is 900, where a profile may end by chance.
    rest = '<StaEquation staInternal="200" staBack="200" staAhead="100"/>'
    rest += profile(pvis((0, 100), (600, 112), (end, 100)))
    head = '<Application name="Autodesk Civil 3D" version="2023"/>'
    _, after, beyond = read(landxml(alignment(STRAIGHT, rest), head=head))
    assert level(after, 500) == approx(112) and not beyond["has_level"]
    assert "equations applied" not in after["notes"]


@pytest.mark.parametrize(
    ("element", "offsets"),
    [
        # A grade change of 8 %: A L / 8 at the PVI, and a quarter of it halfway to either end.
        ('ParaCurve length="200"', {400: 0, 450: 0.5, 500: 2, 550: 0.5, 600: 0}),
        ('UnsymParaCurve lengthIn="100" lengthOut="300"', {450: 0.75, 500: 3, 650: 0.75, 800: 0}),
        ('CircCurve radius="2500"', {390: 0, 500: 2500 * (math.hypot(1, 0.04) - 1)}),
        ('CircCurve radius="-2500"', {500: 2500 * (math.hypot(1, 0.04) - 1), 610: 0}),
    ],
)
def test_vertical_curves_lie_below_a_crest_by_their_offsets(read, element, offsets):
    crest = f"{pvis((0, 100))}<{element}>500 120</{element.split()[0]}>{pvis((1000, 100))}"
    (row,) = read(alignment(STRAIGHT, profile(crest)))
    for station, offset in offsets.items():
        assert level(row, station) == approx(120 - 0.04 * abs(station - 500) - offset, abs=0.0011)


def test_no_level_is_guessed_among_profiles_or_taken_from_the_ground(read):
    a, b = profile(pvis((0, 10), (1000, 20)), "A"), profile(pvis((0, 30), (1000, 40)), "B")
    (row,) = read(alignment(STRAIGHT, a + b))
    assert not row["has_level"] and "several design profiles (A, B)" in row["notes"]
    assert level(read(alignment(STRAIGHT, a + b), PROFILE="b")[0], 500) == approx(35)
    old = profile(pvis((0, 1), (1000, 2)), "TN", 'state="existing"')
    assert level(read(alignment(STRAIGHT, old + a))[0], 500) == approx(15)
    ground = "<Profile><ProfSurf><PntList2D>0 5 1000 6</PntList2D></ProfSurf></Profile>"
    assert not read(alignment(STRAIGHT, ground))[0]["has_level"]
    long = f'{pvis((0, 1))}<ParaCurve length="400">100 5</ParaCurve>{pvis((1000, 2))}'
    (row,) = read(alignment(STRAIGHT, profile(long)))
    assert not row["has_level"] and "overlap" in row["notes"]
    with pytest.raises(CauceError, match="PROFILE is “C”"):
        read(alignment(STRAIGHT, a + b), PROFILE="C")


@pytest.mark.parametrize(("stated", "end"), [(1000, 1000), (997, 997), (1200, 1000)])
def test_gaps_and_wrong_lengths_are_said(read, stated, end):
    plan = line((0, 0), (400, 0)) + line((403, 0), (1000, 0))
    (row,) = read(alignment(plan, more=f'staStart="0" length="{stated}"'))
    assert "gap of 3.000 m" in row["notes"] and row["sta_to_m"] == end
    assert ("states a length" in row["notes"]) == (stated != end)
    assert row["xyzm"][:, 0] == approx([0, 400, 403, 1000])


def test_stations_follow_lengths_stated_on_the_ground(read):
    (row,) = read(alignment(line((0, 0), (1000, 0), 'length="1000.9"')))
    assert row["sta_to_m"] == 1000.9 and "0.900 m" in row["notes"]


@pytest.mark.parametrize(("unit", "metres"), [("foot", 0.3048), ("USSurveyFoot", 1200 / 3937)])
def test_feet_become_metres_and_coordinates_suit_the_crs(read, unit, metres):
    road = alignment(STRAIGHT, profile(pvis((100, 50), (1100, 50))), 'staStart="100"')
    content = landxml(road, f'<Imperial linearUnit="{unit}"/>')
    expected = np.array([EAST + 1000, NORTH, 50, 1100]) * metres
    corner = np.array([EAST, NORTH, 0, 0])
    assert read(content)[0]["xyzm"][-1] + corner == approx(expected, abs=1e-6)
    assert read(content, CRS="EPSG:2277")[0]["xyzm"][-1, :2] == approx((1000, 0), abs=1e-6)


@pytest.mark.parametrize(
    ("declared", "written", "name"),
    [
        *((encoding, encoding, "Ñaña") for encoding in ("ISO-8859-1", "UTF-16", "UTF-8")),
        ("UTF-8", "cp1252", "Ñaña"),
        ("UTF-16", "utf-8", "Ñañas"),
        ("Shift_JIS", "shift_jis", "本線"),
    ],
)
def test_encodings(read, declared, written, name):
    content = (
        f'<?xml version="1.0" encoding="{declared}"?>{landxml(alignment(STRAIGHT, name=name))}'
    )
    assert read(content, written)[0]["road"] == name


def test_the_crs_is_needed_projected_and_checked(read):
    content = landxml(alignment(STRAIGHT), epsg="")
    for crs, message in ((None, "no usable CRS"), ("EPSG:4326", "not projected"), ("x", "known")):
        with pytest.raises(CauceError, match=message):
            read(content, CRS=crs)
    assert "was used as given" in read(alignment(STRAIGHT), CRS="EPSG:32717")[0]["notes"]
    swapped = re.sub(r">([\d.]+) ([\d.]+)<", r">\2 \1<", alignment(STRAIGHT))
    assert "exchanged" in read(swapped)[0]["notes"]


def test_entities_are_never_expanded(read, tmp_path):
    (tmp_path / "other.txt").write_text("private")
    for entity in ('"aaaa"', f'SYSTEM "{(tmp_path / "other.txt").as_uri()}"'):
        with pytest.raises(CauceError, match="never expanded"):
            read(f"<!DOCTYPE LandXML [<!ENTITY e {entity}>]>{landxml(alignment('&e;'))}")


@pytest.mark.parametrize(
    ("start", "size", "message"),
    [
        (b"<LandXML>", limits.FILE_BYTES + 1, "larger than"),
        (b"AC1032", 6, "DWG"),
        (b"<kml/>", 6, "not LandXML"),
        (b"", 0, "neither"),
    ],
)
def test_wrong_files_are_refused(tmp_path, start, size, message):
    with (tmp_path / "road.xml").open("wb") as file:
        file.write(start)
        file.truncate(size)
    with pytest.raises(CauceError, match=message):
        imported(tmp_path / "road.xml")


WHOLE = landxml(
    alignment(
        line((0, -100), (0, 0), 'length="100"')
        + curve((0, 0), (50, 0), (50, 50), 'rot="cw" radius="50" length="78.54"')
        + '<Spiral length="20" radiusStart="INF" radiusEnd="500" rot="ccw">'
        + f"{point('Start', 50, 50)}{point('PI', 63.33, 50)}{point('End', 70, 50.133)}</Spiral>"
        + curve((70, 50.133), None, (90, 51), 'rot="ccw" radius="500" delta="0.04"'),
        '<StaEquation staInternal="50" staBack="50" staAhead="90"/>'
        + profile(
            '<PVI>0 5</PVI><ParaCurve length="20">40 7</ParaCurve>'
            '<CircCurve length="9" radius="200">90 6</CircCurve>'
            '<UnsymParaCurve lengthIn="9" lengthOut="20">150 8</UnsymParaCurve><PVI>200 7</PVI>'
        ),
    )
)
WORDS = re.split(r"([\w.]+)", WHOLE)
NUMBERS = [index for index, word in enumerate(WORDS) if word[:1].isdigit()]
DAMAGE = ["", "0", "-1", "1e-300", "9e10", "1e400", "NaN", "INF", "50", "1,5", "<", "PVI", "cw"]


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    st.dictionaries(
        st.sampled_from(NUMBERS) | st.integers(0, len(WORDS) - 1),
        st.sampled_from(DAMAGE),
        max_size=3,
    )
)
def test_a_damaged_file_gives_a_sound_result_or_a_refusal(tmp_path_factory, changes):
    path = tmp_path_factory.getbasetemp() / "damaged.xml"
    path.write_text("".join(changes.get(index, word) for index, word in enumerate(WORDS)))
    try:
        found = imported(path, CRS="EPSG:32718")
    except CauceError as error:
        assert changes and ": " in str(error)
    else:
        assert all(len(row["xyzm"]) > 1 and np.isfinite(row["xyzm"]).all() for row in found)
