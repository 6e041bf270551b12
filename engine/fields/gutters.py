"""Ditch sections, kerbs and chutes."""

from .field import Groups, real, text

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

GROUPS: Groups = {
    "Ditch, given": (
        text("dit_kind", "Kind of ditch", "roadside, crown, toe or bench."),
        text("dit_ground", "Ground under the ditch", "One of the keys of GROUND."),
        real("slope_dit", "Grade", "m/m", 5, "Along the ditch, kerb or chute."),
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
}
