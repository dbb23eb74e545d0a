"""Dark writing or light, where the highlights of a picture or the grain of a binding outweigh it."""

from dataclasses import replace

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.legible import amount_read, legible_ink
from ocrd_tfskew.finders.maps import LineMaps
from ocrd_tfskew.finders.rough import ROUGH_HEIGHT
from ocrd_tfskew.geometry.measures import LETTER, NEARLY_ALL, OTHER_SIZE, SOME_TEXT
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.ink.text_size import TextMeasures, measure_text
from ocrd_tfskew.models.loader import ModelPath

_ROWS_OF_PRINT = 70  # text heights down a usual page


def in_legible_polarity(
    grey: Array, measures: TextMeasures, seen: tuple[Ink, LineMaps], line_model: ModelPath, strip_model: ModelPath
) -> tuple[Ink, LineMaps]:
    """The ink and the rough look as `seen`, unless they give little to read and another guess gives far more."""
    if not measures.contested or (read := amount_read(*seen, strip_model)) > SOME_TEXT:
        return seen
    for guess, tallest in _other_guesses(grey, measures):
        other = legible_ink(grey, guess, line_model, strip_model)
        if (amount := amount_read(*other, strip_model, tallest)) > 2 * read + LETTER:
            seen, read = other, amount
    return seen


def _other_guesses(grey: Array, measures: TextMeasures) -> list[tuple[TextMeasures, float]]:
    """The other polarity, and a dark caption if the marks are so large that they may be the things in a picture.

    Each has the height up to which lines speak for it: large text that reads better from nearer is no caption.
    """
    opposite = measure_text(grey, not measures.negative)
    dark, caption = opposite if measures.negative else measures, max(max(grey.shape) / _ROWS_OF_PRINT, ROUGH_HEIGHT)
    guesses = [(opposite, np.inf)] if opposite else []
    if dark and dark.text_height > OTHER_SIZE * caption:
        guesses.append((replace(dark, text_height=caption), NEARLY_ALL * dark.text_height))
    # A later guess must do far better, so the measured polarity comes first.
    return sorted(guesses, key=lambda guess: guess[0].negative != measures.negative)
