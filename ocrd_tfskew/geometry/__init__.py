"""Angles, curves and polygons. Private."""
