"""Centrelines in DXF drawings."""
