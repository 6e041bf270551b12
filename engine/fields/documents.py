"""Fields of the documents."""

from .field import Groups

GROUPS: Groups = {}
