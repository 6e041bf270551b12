"""Pressure pipes and pumps."""

from .field import Groups

GROUPS: Groups = {}
