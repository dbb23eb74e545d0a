"""Fitting the judge to what the finders propose on pages with ground truth."""
