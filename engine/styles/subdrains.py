"""How subdrains are drawn."""

from . import labels
from .look import Look
from .symbols import Rule, line

_KIND = "lower(coalesce(\"sd_kind\", ''))"
_OTHERS = "'horizontal', 'blanket', 'cutoff', 'membrane'"

SUBDRAINS = Look(
    ("SUBDRAINS",),
    ("sd_kind", "verdict"),
    (
        Rule(line("#01665e", 0.6, "dash"), "Subdrain", f"{_KIND} NOT IN ({_OTHERS})"),
        Rule(line("#762a83", 0.5), "Horizontal drain", f"{_KIND} = 'horizontal'"),
        Rule(line("#bf812d", 1.4), "Drainage blanket", f"{_KIND} = 'blanket'"),
        Rule(
            line("#4d4d4d", 0.6, "dot"), "Capillary cut-off", f"{_KIND} IN ('cutoff', 'membrane')"
        ),
    ),
    labels.place,
)
