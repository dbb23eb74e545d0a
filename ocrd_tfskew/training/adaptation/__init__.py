"""`tfskew adapt`: the shipped models, taught a few corrected pages of one book."""
