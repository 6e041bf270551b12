"""Ditch sections, kerbs and chutes."""

from .field import Groups

GROUPS: Groups = {}
