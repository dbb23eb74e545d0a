"""Judging candidate lines, and giving each its ink and its outline. Private."""
