"""The formulas of the workings, in symbols."""

from __future__ import annotations

#: For the concentration times' inputs.
BASIN = {
    "area_km2": "A",
    "length_m": "L",
    "centroid_m": "Lc",
    "slope_ch": "S",
    "slope_sm": "Ss",
    "slope_land": "Y",
    "cn": "CN",
    "runoff_c": "C",
    "surface_factor": "k",
    "retardance": "c",
    "overland_n": "n",
    "linsley_ct": "Ct",
    "snyder_ct": "Ct",
    "velocity_ms": "V",
    "inlet_min": "t₀",
}
#: By the part scoured and the method.
SCOUR = {
    ("cont", "laursen_live"): "ys = y₁ (Q₂/Q₁)^(6/7) (W₁/W₂)^k₁ − y₀",
    ("cont", "laursen_clear"): "ys = (0.025 Q²/((1.25 D₅₀)^(2/3) W²))^(3/7) − y₀",
    ("pier", "csu"): "ys = 2 K₁ K₂ K₃ K₄ a^0.65 y^0.35 Fr^0.43",
    ("pier", "froehlich"): "ys = 0.32 φ a′^0.62 y^0.47 Fr^0.22 D₅₀^−0.09 + a",
    ("abutment", "froehlich"): "ys = 2.27 K₁ K₂ L^0.43 y^0.57 Fr^0.61 + y",
    ("abutment", "hire"): "ys = 4 y K₁/0.55 K₂ Fr^0.33",
    ("abutment", "froehlich_clear"): (
        "ys = 0.78 y K₁ K₂ (L/y)^0.63 Fr^1.16 (y/D₅₀)^0.43 σ^−1.87 + y"
    ),
}
_ANY_METHOD = {
    "Intensity": "I = 60 P/t",
    "Retention": "S = 25400/CN − 254",
    "Excess rain": "Pe = (1 − a) (P − 0.2 S)²/(P + 0.8 S) + a P",
    "Excess rain, transposed": "Pe′ = Pe P₅₀/Pb₅₀",
    "Design flow": "Q = qp Pe",
}
_BY_METHOD = {
    "rational": {"Design flow": "Q = 0.278 C I A"},
    "scs": {"Time to peak": "Tp = D/2 + tr", "Unit peak": "qp = 0.208 A/Tp"},
    "triangular": {"Storm duration": "D = 2 √tc", "Unit peak": "qp = 0.208 A/(D/2 + 0.6 tc)"},
    "temez": {
        "Uniformity K": "K = 1 + tc^1.25/(tc^1.25 + 14)",
        "Areal factor": "kA = 1 − log₁₀(A)/15",
        "Intensity": "I = kA P/24 × 11^((28^0.1 − tc^0.1)/(28^0.1 − 1))",
        "Runoff threshold": "P₀ = 5000/CN − 50",
        "Runoff coefficient": "C = (1 − a) (P − P₀) (P + 23 P₀)/(P + 11 P₀)² + a",
        "Design flow": "Q = 0.278 C I A K",
    },
    "creager": {"Design flow": "Q = 1.303 C (0.386 A)^(0.936/A^0.048)"},
    "ipaiwu": {
        "Time to peak": "Tp = 0.93 A^1.085 L^−1.233 S^−0.668",
        "Storage coefficient": "K = 0.73 A^0.937 L^−1.474 S^−1.473",
        "Reservoirs n": "n = 4 Tp/K",
        "Design flow": "Q = 0.278 A Pe f/Tp",
    },
    "chow": {"Lag": "tr = 0.005 (L/√S)^0.64", "Design flow": "Q = 0.278 A Pe Z/d"},
    "getty": {"Design flow": "Q = A q r"},
    "gray": {"Storage factor": "Tp/γ′ = a (L/√S)^b", "Shape γ'": "γ′ = Tp/(Tp/γ′)"},
    "izzard": {
        "Flow per metre": "q = I L/3600000",
        "Detention": "De = 0.673 (0.0000276 I + c) L (q/S)^(1/3)",
        "Time to equilibrium": "te = 2 De/(60 q)",
        "Design flow": "Q = I A/3.6",
    },
}


def flow_symbols(method: str, what: str) -> str:
    return _BY_METHOD[method].get(what) or _ANY_METHOD.get(what, "")
