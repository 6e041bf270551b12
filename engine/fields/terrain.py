"""The attributes of crossings and their basins."""

from .field import Field, Groups, integer, real, text


def _time(name: str, method: str) -> Field:
    return real(name, f"Concentration time, {method}", "min", 2)


GROUPS: Groups = {
    "Every row": (
        integer("id", "Id", "Joins crossings, basins and channels. Your own ids are kept."),
        text("status", "Status", "ok, warning or error: the worst of the notes."),
        text("notes", "Notes", "One line per note. A tool replaces only its own."),
        text("locked", "Locked fields", "Names of fields that no tool may overwrite."),
    ),
    "Place": (
        text("road", "Road"),
        integer("alignment", "Alignment", "Number of the merged road line that is stationed."),
        real("station_m", "Station", "m", 2, "Along the alignment, or from its M values."),
        text("station", "Station label", "As 12+345.6."),
        real("z_grade", "Design level of the road", "m", 3, "From its profile or its Z values."),
        real("skew_deg", "Skew", "°", 1, "0 where the stream is square to the road."),
        text(
            "skew_side", "Side of the skew", "cw or ccw: the turn from the road's normal, in plan."
        ),
        real("twin_m", "Distance to the twin road", "m", 1, "Added to the barrel's length."),
        integer("drains_to", "Drains to", "Id of the next crossing downstream."),
        real("snap_m", "Distance moved", "m", 2, "From your point to the stream."),
        text("anchor", "Anchor", "Ties a point to its DEM cell until you move the point."),
    ),
    "Basin": (
        real("area_km2", "Area", "km²", 6, "Everything upstream."),
        real("own_km2", "Own area", "km²", 6, "Less the basins of crossings upstream."),
        real("perim_km", "Perimeter", "km", 4, "Without the grid's staircase."),
        real("z_min", "Outlet level", "m", 3, "Stream bed at the outlet, on the basin's DEM."),
        real("z_max", "Highest level", "m", 3),
        real("z_mean", "Mean level", "m", 3),
        real("slope_land", "Mean land slope", "m/m", 6),
        real("slope_hor", "Land slope by Horton's grid", "m/m", 6),
        real("gravelius", "Compactness", "", 3, "P / (2√(πA)); 1 for a circle."),
        real("form_fact", "Form factor", "", 3, "A / L²."),
        real("elongation", "Elongation ratio", "", 3, "Diameter of a circle of area A, over L."),
        real("dens_kmkm2", "Drainage density", "km/km²", 3),
        real("overland_m", "Mean hillslope length", "m", 1, "Half the inverse of the density."),
        integer("strahler", "Stream order", "Strahler's."),
        real("hypso_int", "Hypsometric integral", "", 3),
        text("hypsometry", "Hypsometric curve", "Levels with 100, 90... 0 % of the area above."),
        text("size_class", "Size class of the basin"),
        integer("truncated", "Truncated", "1 if the basin reaches the DEM's edge or a void."),
    ),
    "Main channel": (
        real("length_m", "Length", "m", 2, "Of a basin, the longest flow path, up to the divide."),
        real("centroid_m", "Length to the centroid", "m", 2, "Along the channel."),
        real("sinuosity", "Sinuosity", "", 3),
        real("z_top", "Channel head level", "m", 3),
        real("slope_ch", "Channel slope", "m/m", 6, "End to end."),
        real("slope_ea", "Channel slope, equal area", "m/m", 6),
        real("slope_ts", "Channel slope, Taylor-Schwarz", "m/m", 6),
        real("slope_sm", "Channel slope, smoothed profile", "m/m", 6),
        text("long_prof", "Channel profile", "21 evenly spaced levels, from the outlet up."),
        text("river_size", "Size class of the river"),
    ),
    "Concentration time": (
        _time("tc_kir_min", "Kirpich"),
        _time("tc_scs_min", "SCS lag equation"),
        _time("tc_cal_min", "California Culverts"),
        _time("tc_tem_min", "Témez"),
        _time("tc_cho_min", "Chow"),
        _time("tc_faa_min", "FAA"),
        _time("tc_izz_min", "Izzard"),
        _time("tc_kin_min", "kinematic wave"),
        _time("tc_lin_min", "Linsley"),
        _time("tc_sny_min", "Snyder"),
        _time("tc_vel_min", "velocity method"),
        _time("tc_inl_min", "inlet plus travel"),
        text("tc_method", "Concentration time method"),
        real("tc_min", "Concentration time", "min", 2, "The one adopted."),
        real("lag_min", "Lag", "min", 2, "0.6 times the concentration time."),
    ),
    "Site": (
        real("z_bed", "Bed level", "m", 3, "Under the road; between the toes of any embankment."),
        real("slope_bed", "Bed slope", "m/m", 6, "Of the stream near the crossing."),
        real(
            "z_road", "Road level", "m", 3, "z_grade, or else the top of the embankment in the DEM."
        ),
        text("xsection", "Cross-section", "offset:height pairs in metres, left to right."),
    ),
    "Road flags": (
        text("kind", "Kind", "sag, or stream beside road."),
        real("sag_m", "Depth of the sag", "m", 2, "Below the lower of the two crests."),
        real("stretch_m", "Length of road", "m", 1, "That drains to the sag, or by the stream."),
    ),
}
