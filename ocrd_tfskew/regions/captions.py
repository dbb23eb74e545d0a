"""Printed captions. Near the head or foot of a page, the judge takes them for running heads."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.measures import BODY, LONGEST_FIGURE, NEARLY_ALL, REACH, STEP, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import GROUND_STEP, INK_THRESHOLD, Ink
from ocrd_tfskew.labels import FOOTNOTE, HEADER, MARGINALIA, PAGE_NUMBER, SIGNATURE_MARK
from ocrd_tfskew.lines.rows import Rows

_FARTHEST, _LOWEST_PICTURE = 3.5, 4.0  # heights of the text
_ROWS_TO_A_HEIGHT = 4
_TINTED = 0.92  # of the paper's light


def captions(role: Array, rows: Rows, ink: Ink, page_angle: float) -> Array:
    """The furniture and notes that stand right under a picture, with no page number in their row."""
    text = rows.full_text(role)
    if not text.any():
        return np.zeros(0, int)
    (left, right), number = rows.margins(text), rows.having(role, PAGE_NUMBER) & (rows.lengths < LONGEST_FIGURE)
    suspected = rows.having(role, HEADER, PAGE_NUMBER, SIGNATURE_MARK, MARGINALIA, FOOTNOTE)
    some = np.flatnonzero(suspected & (rows.lengths > LONGEST_FIGURE) & (rows.x > left) & (rows.x < right))
    rises = np.arange(REACH, _FARTHEST + _LOWEST_PICTURE, 1 / _ROWS_TO_A_HEIGHT)
    margins = np.append(np.linspace(left - 4, left - 2, 8), np.linspace(right + 2, right + 4, 8))
    to_ink = rows.unit * axes(page_angle)

    def under_picture(n: int, middle: float, half: float) -> bool:
        depth = rows.y[n] - rows.y
        over = (np.abs(rows.x - middle) < half + rows.lengths / 2) & (depth > BODY) & (depth < rises[-1])
        if np.any(over & (rows.lengths > LONGEST_FIGURE)) or np.any(number & (np.abs(depth) < REACH)):
            return False
        paper = sampled(ink.ground, np.array([[rows.x[n], rows.y[n]]]) @ to_ink / GROUND_STEP)[0]
        inside, beside = (
            _marked(ink, np.dstack(np.meshgrid(x, rows.y[n] - rises)) @ to_ink, paper)
            for x in (middle + np.arange(-half, half, STEP / 2), margins)
        )
        first = int(inside.any(axis=1).argmax())
        picture = np.s_[first : first + int(_LOWEST_PICTURE * _ROWS_TO_A_HEIGHT)]
        # The scanner's bed over a running head goes on past the margins.
        bounded = beside[picture].mean() < inside[picture].mean() / 2
        return bool(rises[first] < _FARTHEST and inside[picture].any(axis=1).mean() > NEARLY_ALL and bounded)

    # Of a sparse drawing, only the frame may show, far to the sides.
    whole = (left + right) / 2, (right - left) / 2 + BODY
    found = [
        under_picture(n, rows.x[n], max(rows.lengths[n] / 2, WORD)) or under_picture(n, *whole) for n in some.tolist()
    ]
    return some[np.array(found, bool)]


def _marked(ink: Ink, points: Array, paper: float) -> Array:
    """A halftone is no ink but a darker ground."""
    return (sampled(ink.darkness, points, 0) > INK_THRESHOLD / 2) | (
        sampled(ink.ground, points / GROUND_STEP) < _TINTED * paper
    )
