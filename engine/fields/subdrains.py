"""Subdrains."""

from .field import Groups

GROUPS: Groups = {}
