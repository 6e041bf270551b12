"""A sound job of any number of rows for each tool that works on tables.

``JOBS[tool](count)`` gives its inputs. The property tests spoil them, and the growth benchmark
enlarges them.
"""

from cauce.engine.fields import FIELDS
from cauce.engine.places import RESOURCES
from cauce.engine.table import Feature, Table

MINUTES = (5.0, 10.0, 30.0, 60.0, 240.0, 1440.0)
YEARS = (2.0, 10.0, 100.0, 1000.0)
RAINFALL = str(RESOURCES / "example" / "acayucan.csv")
RAIN = {"INTENSITY": 90.0, "RUNOFF_C": 0.6}
SITE = {"z_bed": 100.0, "slope_bed": 0.02, "xsection": "-25:5 -5:0 5:0 25:5"}
CULVERT = {
    **{"shape": "box", "material": "concrete", "inlet": "wingwall_30_75", "span_m": 2.0},
    **{"rise_m": 1.5, "barrels": 1, "barrel_m": 20.0, "z_inlet": 100.0, "z_outlet": 99.8},
    **{"manning_n": 0.013, "q_m3s": 3.0, "z_tail": 99.8, "z_road": 103.0},
}
PIPE = CULVERT | {"shape": "circular", "inlet": "square_headwall", "span_m": 1.5}
BRIDGE = {
    **{"structure": "bridge", "xsection": "-40:7 -40:3 -10:3 -10:0 10:0 10:3 70:3 70:7"},
    **{"z_bed": 100.0, "slope_bed": 0.002, "q_m3s": 200.0, "return_yr": 100.0, "z_head": 104.0},
    **{"z_under": 103.8, "abut_l_m": -10.0, "abut_r_m": 10.0, "abutment": "wingwall", "spans": 2},
    **{"pier_w_m": 1.0, "pier_l_m": 8.0, "pier_nose": "round", "bed_d50_mm": 1.0},
}
SCOURED = BRIDGE | {
    **{"v_open_ms": 3.0, "y_open_m": 2.0, "v_pier_ms": 3.4, "v_app_ms": 2.0, "ys_cont_m": 0.8},
    **{"ys_abl_m": 2.0, "ys_abr_m": 1.0, "bank_len_m": 100.0, "bed_d15_mm": 0.3, "bed_d85_mm": 4.0},
}
BASIN = {
    **{"area_km2": 2.0, "cn": 80.0, "runoff_c": 0.5, "tc_min": 60.0, "lag_min": 40.0},
    **{"length_m": 3000.0, "z_top": 900.0, "z_min": 560.0, "slope_ch": 0.1},
}
STATION = {
    **{"duty_ls": 40.0, "z_intake": 100.0, "z_pump": 102.0, "z_deliver": 115.0},
    **{"main_m": 1000.0, "main_mm": 200.0, "suct_m": 8.0, "suct_mm": 250.0},
}
SUBSOIL = {
    **{"SLOPE": 0.01, "DEPTH": 1.5, "WATER_DEPTH": 0.3, "PERMEABILITY": 0.001, "FINES": 14.0},
    **{"DRAINED_WIDTH": 4.0, "INTENSITY": 36.0, "INFILTRATION": 25.0, "AGGREGATE_VELOCITY": 1.0},
    **{"SOIL_D10": 0.06, "SOIL_D15": 0.08, "SOIL_D50": 0.15, "SOIL_D60": 0.18, "SOIL_D85": 0.4},
    **{"BLANKET_WIDTH": 10.0, "BLANKET_DEPTH": 0.2},
}
STONES = {"STONES": 40.0, "MEAN_ROUGHNESS": 0.1, "MAX_ROUGHNESS": 0.18, "VELOCITY": 3.0}
STRIP = {"area_km2": 0.004, "length_m": 80.0, "slope": 0.03}


def listed(rows):
    rows = [{"id": number, **row} for number, row in enumerate(rows, 1)]
    names = dict.fromkeys(name for row in rows for name in row)
    return Table({n: FIELDS[n].kind for n in names}, [Feature(row) for row in rows], name="job")


def repeated(count, *rows):
    return listed(rows[index % len(rows)] for index in range(count))


def kinds(count, row, name, *values):
    return repeated(count, *(row | {name: value} for value in values))


def curves():
    points = ((years, minutes) for years in YEARS for minutes in MINUTES)
    return listed(
        {"return_yr": t, "dur_min": d, "i_mm_h": 300 * t**0.15 / d**0.6} for t, d in points
    )


def crossings(count):
    periods = {"t_minor_yr": 35.3, "t_major_yr": 70.6, "t_brg_yr": 139.5}
    flows = ({"q_min_m3s": q, "q_maj_m3s": 1.1 * q, "q_brg_m3s": 1.2 * q} for q in (1, 12, 150))
    return repeated(count, *(SITE | periods | flow for flow in flows))


def basins(count):
    """In pairs, of which the first drains to the second."""
    lower = BASIN | {"area_km2": 10.0, "lag_min": 70.0, "length_m": 6000.0, "z_min": 500.0}
    return listed(
        SITE | (lower if n % 2 or n == count - 1 else BASIN | {"drains_to": n + 2})
        for n in range(count)
    )


def sections(count):
    """One reach, whose bed rises 0.2 m from each section to the next."""
    shape = ((0, 5), (10, 0), (20, 0), (30, 5))
    return listed(
        {
            **{"crossing": 1, "n_channel": 0.03, "river_m": 100.0 * n, "z_mark": 102 + 0.2 * n},
            "ground": " ".join(f"{x}:{100 + z + 0.2 * n:.2f}" for x, z in shape),
        }
        for n in range(count)
    )


def sewers(count):
    """A trunk with a branch at each manhole."""
    links = ((f"n{n}", f"n{max(n - 1 - n % 2, 0)}") for n in range(1, count + 1))
    pipe = {"length_m": 80.0, "slope": 0.01}
    inlet = {"area_ha": min(0.3, 5 / count), "runoff_c": 0.6, "entry_min": 10.0}
    return {
        "INPUT": listed({"from_node": up, "to_node": down, **pipe} for up, down in links),
        "INLETS": listed({"node": f"n{n}", **inlet} for n in range(1, count + 1)),
        "IDF": curves(),
    }


def pipes(count):
    """A main with a branch at each node."""
    links = ((f"n{max(n - 1 - n % 2, 0)}", f"n{n}") for n in range(1, count + 1))
    tank = {"node": "n0", "z_supply": 100.0, "z_node": 98.0}
    taps = ({"node": f"n{n + 1}", "z_node": 60.0, "demand_ls": 9 / count} for n in range(count))
    return {
        "INPUT": listed({"from_node": a, "to_node": b, "length_m": 900 / count} for a, b in links),
        "NODES": listed([tank, *taps]),
        "DIAMETERS": "29.4 43.4 57 67.8 81.4 99.4 144.6 180.8",
        "HAZEN_C": 140.0,
    }


def depth_areas(count):
    return listed(
        {"dur_min": 60.0 * hours, "area_km2": area, "rain_mm": 40 * hours**0.5 / area**0.1}
        for hours in range(1, count + 1)
        for area in (10.0, 1000.0)
    )


SHAPES = ("trapezoidal", "rectangular", "triangular", "circular", "parabolic")
DRAINS = ("trench", "synthetic", "horizontal", "blanket", "cutoff", "membrane")
CHUTES = ("masonry", "rough_rectangle", "rough_parabola")
JOBS = {
    "flows": lambda n: {"INPUT": basins(n), "IDF": curves()},
    "hydrograph": lambda n: {"INPUT": basins(n), "IDF": curves(), "RETURN_PERIOD": 50.0},
    "size": lambda n: {"INPUT": crossings(n)},
    "fords": lambda n: {"INPUT": repeated(n, SITE | {"q_m3s": 4.0})},
    "checkculverts": lambda n: {"INPUT": repeated(n, CULVERT, PIPE)},
    "compareculverts": lambda n: {"INPUT": repeated(n, CULVERT, PIPE)},
    "scour": lambda n: {"INPUT": repeated(n, BRIDGE)},
    "protection": lambda n: {"INPUT": repeated(n, SCOURED)},
    "profile": lambda n: {"SECTIONS": sections(n), "FLOWS": "30"},
    "slopearea": lambda n: {"SECTIONS": sections(n)},
    "exportras": lambda n: {"SECTIONS": sections(n)},
    "ditchsize": lambda n: {
        "INPUT": kinds(n, STRIP, "dit_kind", None, "crown", "toe"),
        **{"GROUND": "soft_rock", "YEARLY_RAIN": 900.0, **RAIN},
    },
    "kerbs": lambda n: {"INPUT": kinds(n, STRIP, "sag_k_m", None, 15.0), "MAX_SPREAD": 2.0, **RAIN},
    "chutes": lambda n: {
        "INPUT": kinds(n, STRIP | {"slope": 0.35}, "chu_kind", *CHUTES),
        **{**STONES, **RAIN},
    },
    "subdrains": lambda n: {"INPUT": kinds(n, {"length_m": 200.0}, "sd_kind", *DRAINS), **SUBSOIL},
    "channels": lambda n: {"INPUT": kinds(n, {"q_m3s": 2.0}, "ch_shape", *SHAPES), "SLOPE": 0.002},
    "sewers": sewers,
    "sewercases": lambda n: {"INPUT": repeated(n, {"q_m3s": 0.3, "slope_sew": 0.005})},
    "roofs": lambda n: {"INPUT": repeated(n, {"roof_m2": 120.0}), "INTENSITY": 90.0},
    "pipes": pipes,
    "pumps": lambda n: {"INPUT": repeated(n, STATION), "ALTITUDE": 0.0, "HAZEN_C": 140.0},
    "areastorm": lambda n: {"CURVES": depth_areas(n), "AREA": 200.0},
    "directstep": lambda n: {
        **{"FLOW": 10.0, "SLOPE": 0.001, "MANNING": 0.025, "WIDTH": 6.0, "SIDE_SLOPE": 2.0},
        **{"START_DEPTH": 2.0, "END_DEPTH": 1.5, "STEPS": n},
    },
    "returnperiod": lambda n: {"LIFE": 25.0, "RISK": 30.0},
}
