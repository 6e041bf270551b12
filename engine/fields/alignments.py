"""Fields of the alignments."""

from .field import Groups

GROUPS: Groups = {}
