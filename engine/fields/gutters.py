"""Ditch sections, kerbs and chutes."""

from .field import Groups, integer, real, text

DITCH_KINDS = {
    "roadside": "Roadside ditch",
    "crown": "Crown ditch",
    "toe": "Toe ditch",
    "bench": "Bench ditch",
}
DITCH_SHAPES = ("triangular", "trapezoidal", "rectangular")
LININGS = {"none": "Unlined", "grass": "Grass", "masonry": "Masonry", "concrete": "Concrete"}
GROUNDS = {
    "fine_sand": "Fine sand or silt",
    "clayey_sand": "Hard clayey sand or marl",
    "loam": "Loam",
    "clay": "Clay",
    "dense_clay": "Very dense clay",
    "silty_gravel": "Silty gravel",
    "part_grass": "Ground partly covered by plants",
    "clay_gravel": "Clay, gravel or soft shale under plants",
    "turf_pebbles": "Turf and pebbles",
    "slate": "Slate",
    "soft_rock": "Conglomerate, hard shale or soft rock",
    "hard_rock": "Hard rock",
}
CHUTE_KINDS = {
    "concrete": "Concrete",
    "masonry": "Masonry",
    "rough_rectangle": "Set stone, rectangular",
    "rough_parabola": "Set stone, parabolic",
}

GROUPS: Groups = {
    "Ditch, given": (
        text("dit_kind", "Kind of ditch", "roadside, crown, toe or bench."),
        text("dit_ground", "Ground under the ditch", "One of the keys of GROUND."),
        real("q_head_m3s", "Flow entering at the head", "m³/s", 4, "Part of q_m3s."),
    ),
    "Ditch section": (
        text("dit_shape", "Shape of the ditch", "triangular, trapezoidal or rectangular."),
        text("dit_lining", "Lining of the ditch", "none, grass, masonry or concrete."),
        real("dit_h_m", "Depth of the ditch", "m", 3),
        real("dit_b_m", "Bottom of the ditch", "m", 3),
        real("dit_in_hv", "Inner side", "H:V", 3, "Next to the road."),
        real("dit_out_hv", "Outer side", "H:V", 3),
        real("dit_top_m", "Top width of the ditch", "m", 3),
        real("dit_t_m", "Thickness of the concrete", "m", 3),
        real("berm_m", "Berm", "m", 2, "Between the ditch and the foot of the cut."),
        text("dit_surf", "Wetted surface", "The lining, or the ground of an unlined ditch."),
        real("dit_n", "Manning's n of the ditch", "", 4),
        real("dit_yn_m", "Uniform depth at the outlet", "m", 3),
        real("dit_ysv_m", "Greatest depth of the varied flow", "m", 3),
        real("dit_fb_m", "Freeboard of the ditch", "m", 3, "Over the greater of the two depths."),
        real("dit_v_ms", "Velocity in the ditch", "m/s", 3, "Of uniform flow at the outlet."),
        real("dit_vp_ms", "Permissible velocity in the ditch", "m/s", 2),
        real("dit_froude", "Froude number in the ditch", "", 2),
        real("dit_q_m3s", "Capacity of the ditch", "m³/s", 4, "Within freeboard and velocity."),
        real("rain_yr_mm", "Yearly rain", "mm", 0),
        real("speed_kmh", "Design speed", "km/h", 0),
        real("traffic_vd", "Traffic", "vehicles/day", 0),
    ),
    "Kerb": (
        real("krb_h_m", "Height of the kerb", "m", 3, "Over the pavement."),
        integer("krb_count", "Openings"),
        real("krb_gap_m", "Spacing of the openings", "m", 2),
        real("krb_open_m", "Length of an opening", "m", 2),
        real("krb_drop_m", "Drop to the sill", "m", 3),
        real("slope_krb", "Cross slope at the kerb", "m/m", 4),
        real("krb_n", "Manning's n at the kerb", "", 4),
        real("krb_q_m3s", "Flow at the last opening", "m³/s", 4),
        real("krb_y_m", "Depth at the kerb", "m", 4),
        real("krb_t_m", "Spread", "m", 2, "Of the water over the pavement."),
        real("krb_tmx_m", "Greatest spread allowed", "m", 2),
        real("krb_full_m", "Opening for all the flow", "m", 2),
        real("krb_share", "Share caught", "", 3, "Lock one read from the chart of interception."),
        real("krb_in_m3s", "Flow through the last opening", "m³/s", 4, "For its chute."),
        real("krb_by_m3s", "Flow past the last opening", "m³/s", 4),
        real("krb_sag_m", "From the sag to the inlet beside it", "m", 2),
    ),
    "Kerb, given": (
        real("krb_fill_m", "Height of the fill at the kerb", "m", 2),
        real("sag_k_m", "K of the sag", "m per %", 1, "If the kerb ends in one; 0 with no curve."),
    ),
    "Chute": (
        text("chu_kind", "Kind of chute", "concrete, masonry, rough_rectangle or rough_parabola."),
        real("chu_b_m", "Width of the chute", "m", 3, "Of the bottom; of the water in a parabola."),
        real("chu_hv", "Sides of the chute", "H:V", 3),
        real("chu_wall_m", "Height of the walls", "m", 3),
        real("chu_len_m", "Length down the slope", "m", 2),
        real("chu_n", "Manning's n of the chute", "", 4),
        real("chu_yc_m", "Critical depth at the sill", "m", 3),
        real("chu_e_m", "Least wall at the sill", "m", 3),
        real("chu_y_m", "Depth at the foot", "m", 3),
        real("chu_v_ms", "Velocity at the foot", "m/s", 3, "In a parabola, on its axis."),
        real("chu_vp_ms", "Permissible velocity in the chute", "m/s", 2),
        real("chu_sigma", "Share of water in the mixture", "", 3),
        real("stones_m2", "Stones in a square metre", "", 1),
        real("rough_m", "Mean roughness of the stones", "m", 3),
        real("rough_mx_m", "Greatest roughness of the stones", "m", 3),
    ),
}
