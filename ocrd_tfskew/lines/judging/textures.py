"""A proposal without the thousands of pieces that a finder sees in the texture of a binding or a table."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, OTHER_SIZE, OVERHANG, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import GROUND_STEP, Ink
from ocrd_tfskew.ink.grey import to_grey
from ocrd_tfskew.ink.textures import find_textures
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.odds import bounded_odds
from ocrd_tfskew.strips.reading import read_lines

_FEWEST_PIECES = 150  # the judge copes with fewer
_CLEAR = 0.85  # the finder's confidence
_MOST_CLEAR = 0.1  # of the length of the pieces on a texture
_LONGEST_TITLE = 50  # line heights
_OTHER_LIGHT = 6  # times the median deviation of a texture's own light
_MOST_READ, _EFFORT = 150, 1500  # pieces, and groups of columns
# Log odds of being text and of which way is up, with twice those of the finder.
_ABOVE_CHANCE = 4.0  # what a texture's own best pieces reach
_SURE_ODDS = (8.0, 12.0)  # on leather and on cloth; a clear line has 14 or more


def without_textures(
    proposal: Proposal, ink: Ink, image: Array | None, strip_model: ModelPath
) -> tuple[Proposal, Array | None]:
    """Also gives the mask of the textures on `ink.ground`, if there are any. What is surely written on them stays."""
    pieces = proposal.lines
    if image is None or np.sum(pieces.confidences < _CLEAR) < _FEWEST_PIECES:
        return proposal, None
    if not (textures := find_textures(to_grey(image))):
        return proposal, None
    mask = np.max([_up_to_the_leaf(cells, ink, pieces) for cells in textures], axis=0)
    suspect = pieces.mean(sampled(mask, pieces.points / GROUND_STEP)) > 0.5
    if suspect.sum() < _FEWEST_PIECES or _is_text(pieces.only(suspect)):
        return proposal, None
    sure = _surely_written(pieces.only(suspect), ink, strip_model)
    kept = np.flatnonzero(~suspect | _in_line_with(sure, pieces))
    return proposal.with_lines(pieces.only(kept), kept), mask


def _is_text(pieces: Bundle) -> bool:
    """Very dense type is evenly rough too, and so is a grainy page with its text."""
    clear = pieces.only(pieces.confidences > _CLEAR)
    more_than_a_title = np.sum(clear.lengths / clear.heights) > _LONGEST_TITLE
    return bool(more_than_a_title and clear.lengths.sum() > _MOST_CLEAR * pieces.lengths.sum())


def _up_to_the_leaf(cells: Array, ink: Ink, pieces: Bundle) -> Array:
    """Coarse cells stop short of the leaf, or take in its crowded margin. The ground's light tells where it ends."""
    inner, outer = (
        cv2.resize(mask, ink.ground.shape[::-1]) > 0
        for mask in (cells.view(np.uint8), cv2.dilate(cells.view(np.uint8), np.ones((7, 7), np.uint8)))
    )
    text = pieces.points[(pieces.confidences > _CLEAR)[pieces.owner]] / GROUND_STEP
    if not len(text) or not inner.any():
        return outer.view(np.uint8)
    leaf, texture = float(np.median(sampled(ink.ground, text))), float(np.median(ink.ground[inner]))
    if abs(leaf - texture) < _OTHER_LIGHT * np.median(np.abs(ink.ground[inner] - texture)):
        return inner.view(np.uint8)  # the text may be on the texture itself
    like_leaf, like_texture = (np.abs(ink.ground - light) < abs(leaf - texture) / 2 for light in (leaf, texture))
    return np.asarray(inner & ~like_leaf | outer & like_texture).view(np.uint8)


def _surely_written(pieces: Bundle, ink: Ink, strip_model: ModelPath) -> Bundle:
    words = pieces.only(pieces.lengths > OVERHANG * pieces.heights)
    words = words.only(np.argsort(-words.confidences)[:_MOST_READ])
    if not len(words):
        return words
    read = read_lines(ink.darkness, words, strip_model, _EFFORT)
    odds = read.text_odds + np.abs(read.upright) + 2 * bounded_odds(words.confidences, 0.003)
    return words.only(odds > np.clip(np.percentile(odds, 80) + _ABOVE_CHANCE, *_SURE_ODDS))


def _in_line_with(sure: Bundle, pieces: Bundle) -> Array:
    """The sure pieces themselves, and the less sure rest of their lines."""
    if not len(sure):
        return np.zeros(len(pieces), bool)
    rows = sure.resampled(BODY / 2, WORD)
    distance, point = kd_tree(rows.points).query(pieces.middles)
    height = rows.heights[rows.owner[point]]
    return np.asarray((distance < BODY * height) & (np.abs(np.log(pieces.heights / height)) < np.log(OTHER_SIZE)))
