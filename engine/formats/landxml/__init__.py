"""Alignments and their profiles from LandXML 1.0 to 1.2, and its national dialects."""
