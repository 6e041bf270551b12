"""Fields of the alignments."""

from .field import Groups, integer, real

GROUPS: Groups = {
    "Imported alignment": (
        real("sta_from_m", "First station", "m", 3, "Of this stretch of the alignment."),
        real("sta_to_m", "Last station", "m", 3, "Of this stretch of the alignment."),
        integer(
            "has_level", "Has levels", "1 if the stretch's Z values are levels; else they are 0."
        ),
        real(
            "axis_len_m", "Length of the alignment", "m", 3, "All its stretches, along the curves."
        ),
        real("stated_m", "Length stated in the file", "m", 3),
    ),
}
