"""Storm sewers and roof drains."""

from .field import Groups

GROUPS: Groups = {}
