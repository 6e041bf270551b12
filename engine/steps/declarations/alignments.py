"""Alignments from road design software."""

from ..parameters import Tool

TOOLS: tuple[Tool, ...] = ()
