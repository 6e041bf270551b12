"""Built channels."""

from .field import Groups

GROUPS: Groups = {}
