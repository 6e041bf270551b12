"""How documents say the words that fields store."""

from .ditches import OUTLETS, WORKS
from .gutters import CHUTE_KINDS, LININGS

WORDS = {
    "status": {"ok": "OK", "note": "Note", "warning": "Warning", "error": "Error"},
    "structure": {"culvert": "Culvert", "ford": "Ford", "bridge": "Bridge"},
    "shape": {
        "circular": "Circular",
        "box": "Box",
        "ellipse": "Ellipse",
        "pipe_arch": "Pipe arch",
        "trapezoidal": "Trapezoidal",
        "triangular": "Triangular",
        "parabolic": "Parabolic",
        "vented": "Vented",
    },
    "material": {
        "concrete": "Concrete",
        "cmp": "Corrugated metal",
        "hdpe": "HDPE",
        "pvc": "PVC",
        "corrugated_pe": "Corrugated polyethylene",
        "masonry": "Masonry",
    },
    "inlet": {
        "square_headwall": "Headwall, square edge",
        "projecting": "Projecting",
        "mitered": "Mitred to the slope",
        "groove_headwall": "Headwall, groove end",
        "groove_projecting": "Projecting, groove end",
        "bevel_45": "Bevel of 45°",
        "bevel_33": "Bevel of 33°",
        "wingwall_30_75": "Wingwalls at 30° to 75°",
        "wingwall_90_15": "Wingwalls at 90° or 15°",
        "wingwall_0": "Parallel wingwalls",
    },
    "chu_kind": CHUTE_KINDS,
    "coupling": {"single": "One pump", "series": "In series", "parallel": "In parallel"},
    "pump_type": {
        "axial": "Axial flow",
        "mixed": "Mixed flow",
        "radial": "Radial flow",
        "multistage": "In stages",
    },
    "control": {"inlet": "Inlet", "outlet": "Outlet"},
    "abutment": {"vertical": "Vertical", "wingwall": "Wingwalls", "spill_through": "Spill-through"},
    # A verdict, not a password.
    "verdict": {"pass": "Passes", "fail": "Fails"},  # nosec B105
    "dit_work": WORKS,
    "outlet": OUTLETS,
    "dit_lining": LININGS,
    "road_side": {"left": "Left side", "right": "Right side"},
    "relief": {
        "sag": "Sag",
        "length": "Longest run",
        "capacity": "Full ditch",
        "gully": "Gully",
        "end": "End of the road",
    },
    "kind": {"sag": "Sag", "stream beside road": "Stream beside road"},
    "flood_case": {
        "mark": "Flood mark",
        "design": "Design flood",
        "theoretical": "Theoretical flood",
    },
    "brg_method": {
        "energy": "Energy",
        "momentum": "Momentum",
        "yarnell": "Yarnell",
        "pressure": "Under pressure",
        "pressure_weir": "Under pressure, and weir",
        "energy_weir": "Energy, and weir",
    },
    "xs_flags": {"overtopped": "Overtopped", "critical": "Critical", "unconverged": "Unconverged"},
    "q_des_by": {
        "theoretical": "Theoretical flood",
        "printed": "Adjusted as printed",
        "inverse": "Adjusted by the inverse",
        "observed": "Observed flood",
    },
    **{f"{part}_class": {"over x": "Over X"} for part in ("out", "up", "abut", "pier", "bank")},
}
