"""Ditches and relief culverts along a road."""

from .field import Groups

GROUPS: Groups = {}
