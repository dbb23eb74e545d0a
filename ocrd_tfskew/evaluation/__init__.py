"""Scoring lines against ground truth. Private."""
