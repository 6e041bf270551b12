"""Built channels."""

from .field import Groups, real, text

SECTION = ("ch_shape", "base_m", "top_m", "diam_m", "height_m", "side_hv", "side_r_hv")
#: Results in fields that other tools have too.
SHARED = (
    *("length_m", "depth_m", "wet_m2", "wet_per_m", "wet_r_m", "wet_top_m", "v_wet_ms"),
    *("v_low_ms", "verdict", "fails"),
)
#: What a row may give, in such fields.
SHARED_DATA = ("q_m3s", "manning_n", "diam_m", "v_min_ms", "v_max_ms")

GROUPS: Groups = {
    "Line levels": (
        real("z_start", "Level at the start", "m", 3, "Typed: the invert at the first vertex."),
        real("z_end", "Level at the end", "m", 3, "Typed: the invert at the last vertex."),
        real("slope", "Slope", "m/m", 6, "Typed: positive downhill. It outranks levels."),
    ),
    "Channels, drains and pipes": (
        real("diam_m", "Inside diameter", "m", 3),
        real("diam_mm", "Inside diameter", "mm", 2),
        real("v_min_ms", "Least velocity", "m/s", 3),
        real("v_max_ms", "Permissible velocity", "m/s", 3),
        real("v_low_ms", "Velocity against silting", "m/s", 3, "At the least flow."),
        text("filled_in", "Values filled in", "Those that a later run fills in again."),
        text("row_check", "Checksum", "By it the report knows a row that was edited."),
    ),
    "Channel, given": (
        text("ch_shape", "Shape of the channel", "One of the keys of SHAPE."),
        text("lining", "Lining or ground", "One of the keys of LINING."),
        real("base_m", "Bed width", "m", 3),
        real("top_m", "Top width of the parabola", "m", 3, "At height_m."),
        real("height_m", "Height of the channel", "m", 3, "With the freeboard."),
        real("side_hv", "Side slope", "H:V", 3),
        real("side_r_hv", "Right side slope", "H:V", 3, "Only if it differs from side_hv."),
        real("q_silt_m3s", "Least flow", "m³/s", 4, "At which silting is checked."),
        text("ch_flow", "Kind of flow", "intermittent or permanent."),
        text("n_case", "Row of roughness", "One of the keys of N_CASE."),
        text("v_case", "Row of permissible velocity", "One of the keys of V_CASE."),
        real("cohes_kpa", "Cohesion of the clay", "kPa", 2),
        real("fc_kgcm2", "Strength of the concrete", "kgf/cm²", 0),
        real("fb_pct", "Freeboard, share of the depth", "%", 1),
        real("fb_min_m", "Least freeboard", "m", 3),
        real("lining_t_m", "Thickness of the lining", "m", 3, "Only for the quantities."),
    ),
    "Channel": (
        text("ch_size", "Size of the channel", "Width by height, or diameter, in metres."),
        text("ch_method", "Sized by", "The method that gave the width, or given."),
        real("slope_used", "Slope used", "m/m", 6),
        text("slope_from", "Slope taken from", "slope, levels, z, dem or parameter."),
        text("n_source", "Source of the roughness"),
        text("v_source", "Source of the permissible velocity"),
        real("y_crit_m", "Critical depth", "m", 3),
        real("slope_crit", "Critical slope", "m/m", 6),
        real("slope_min", "Least slope", "m/m", 6, "The normal slope that just leaves freeboard."),
        real("ch_froude", "Froude number", "", 2),
        text("ch_regime", "Flow regime", "subcritical, critical or supercritical."),
        real("shear_pa", "Boundary shear", "Pa", 2, "The mean on the wetted perimeter."),
        real("fb_m", "Freeboard", "m", 3),
        real("fb_need_m", "Freeboard needed", "m", 3),
        real("q_safe_m3s", "Capacity with freeboard", "m³/s", 4, "Whatever its velocity."),
        text("ch_class", "Size class", "small, medium, large or very_large."),
        real("ch_area_m2", "Area of the section", "m²", 4, "Up to height_m."),
        real("ch_per_m", "Perimeter of the section", "m", 3, "Bed and banks, up to height_m."),
    ),
}
