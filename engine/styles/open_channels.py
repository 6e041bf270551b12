"""How built channels are drawn."""

from .look import Look
from .symbols import Rule, line

LOOK = Look(
    ("OPEN_CHANNELS",),
    ("ch_shape", "ch_size", "verdict"),
    (
        Rule(line("#00838f", 0.7), "Passes", "\"verdict\" = 'pass'"),
        Rule(line("#d01c8b", 0.7, "dash"), "Fails", "\"verdict\" = 'fail'"),
        Rule(
            line("#777777", 0.4), "Not checked", "coalesce(\"verdict\", '') NOT IN ('pass', 'fail')"
        ),
    ),
    lambda columns: 'concat(to_string("id"), \' · \' || "ch_size")',
    labelled=True,
)
