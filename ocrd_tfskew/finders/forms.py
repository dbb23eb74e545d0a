"""A form is looked at without its dotted lines."""

from dataclasses import replace

import cv2
import numpy as np

from ocrd_tfskew.finders.maps import LineMaps
from ocrd_tfskew.finders.rough import look_roughly
from ocrd_tfskew.geometry.measures import SOME_TEXT
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.dotted import without_dotted_blanks
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.models.loader import ModelPath

_SPARSE = 18  # the mean darkness round a centre line; writing has two or three times as much


def with_blanks_wiped(ink: Ink, rough: LineMaps, line_model: ModelPath) -> tuple[Ink, LineMaps]:
    """The ink and the rough look. The search takes time, so it needs lines with hardly any ink to begin."""
    shade = sampled(cv2.blur(ink.darkness, (round(0.75 * ink.text_height) | 1,) * 2), rough.to_ink(rough.ridge.points))
    if np.sum(2 / rough.ridge.heights[shade < _SPARSE]) < SOME_TEXT or (wiped := without_dotted_blanks(ink)) is None:
        return ink, rough
    ink = replace(ink, darkness=wiped)
    return ink, look_roughly(ink, line_model)
