"""Music, drawn at random. Its notes stand in rows and stacks as letters do."""

from itertools import pairwise

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.rendering.blocks import Block
from ocrd_tfskew.rendering.canvas import CIRCLE, Canvas

_DIAMOND = np.array([1, 1j, -1, -1j])
_NOTE_HEADS = (
    0.55 * _DIAMOND * np.exp(0.25j * np.pi),
    0.42 * _DIAMOND.real + 0.62j * _DIAMOND.imag,
    (0.65 * CIRCLE.real + 0.42j * CIRCLE.imag) * np.exp(-0.45j),
)
STAVE_MARGIN = 5  # spaces over and under a system, for ledger lines and stems
_STEM = 3.3  # spaces
_ACCIDENTALS_AND_RESTS = (
    ((-0.2 - 1.3j, -0.2 + 1.4j), (0.2 - 1.4j, 0.2 + 1.3j), (-0.5 - 0.3j, 0.5 - 0.6j), (-0.5 + 0.6j, 0.5 + 0.3j)),
    ((-0.3 - 1.8j, -0.3 + 0.6j, 0.4 - 0.2j, 0.1 - 0.5j, -0.3 - 0.2j),),
    ((-0.3 - 1.3j, -0.3 + 0.6j, 0.3 + 0.4j), (-0.3 - 0.4j, 0.3 - 0.6j, 0.3 + 1.3j)),
    ((-0.4 - 0.6j, -0.2 - 0.3j, 0.4 - 0.7j, 1j),),
    ((-0.2 - 1.4j, 0.3 - 0.7j, -0.2, 0.3 + 0.7j, -0.3 + 0.7j, 1.4j),),
)


def stave(rng: Generator, width: float, height: float) -> Block:
    """With the notes of chant, of early printed music, or of today."""
    kind = int(rng.integers(len(_NOTE_HEADS)))
    count = 4 if kind == 0 and rng.random() < 0.7 else 5
    space, pen, shade = height / (count + 1), rng.uniform(0.06, 0.16), rng.choice([255, rng.uniform(70, 255)])
    length, middle = width / space, (count + 1) / 2
    canvas = Canvas(length, count + 1, space)
    for row in 1j * np.arange(1, count + 1):
        canvas.stroke([row, length + row], pen, ink=shade)
    for clef in 0.5 + 1j * (middle + np.array([-0.45, 0.45])):
        canvas.fill(clef + _NOTE_HEADS[0])
    x, y, stride, hollow, beamed = 2.0, middle, rng.uniform(0.3, 2.5), rng.choice([0, 0.2, 0.8]), None
    while x < length - 1:
        y = float(np.clip(y + rng.choice([-1.5, -1, -0.5, -0.5, 0, 0, 0.5, 0.5, 1, 1.5]), 1, count))
        head = complex(x, y) + _NOTE_HEADS[kind] * rng.uniform(0.9, 1.1)
        canvas.stroke(head, 0.18, closed=True)
        if not kind or rng.random() > hollow:
            canvas.fill(head)
        down = 1 if y < middle or not kind else -1
        foot = complex(x + (0.4, 0, -0.55 * down)[kind], y)
        tip = foot + 1j * down * (2.6 if kind else 1.4)
        if rng.random() < (0.85 if kind else 0.3):
            canvas.stroke([foot, tip], 1.2 * pen)
            if kind == 2 and beamed and abs(beamed.imag - tip.imag) < 1.6 and rng.random() < 0.4:
                canvas.stroke([beamed, tip], 0.4)
            elif kind and rng.random() < 0.2:
                canvas.stroke([tip, tip + 0.7 - 0.8j * down, tip + 0.5 - 1.5j * down], 0.2)
            beamed = tip
        x += (1.5 if kind else 0.8) + rng.exponential(stride) * (kind or rng.random() < 0.6)
        if rng.random() < 0.12:
            canvas.stroke([x + 1j, x + 1j * count], 1.3 * pen)
            x, beamed = x + 1.3, None
    return Block(canvas.coverage())


def system(rng: Generator, width: float, space: float, count: int, pitch: float) -> Block:
    """Engraved staves, `pitch` spaces from each other, that share their bars."""
    length, pen, tops = width / space, rng.uniform(0.08, 0.2), STAVE_MARGIN + pitch * np.arange(count)
    canvas = Canvas(length + 1, tops[-1] + 4 + STAVE_MARGIN, space)
    bars = np.linspace(5, length, int(length / rng.uniform(16, 40)) + 2)
    reach = [(tops[0], tops[-1] + 4)] if rng.random() < 0.5 else [(top, top + 4) for top in tops]
    canvas.stroke(0.3 + 1j * np.array([tops[0], tops[-1] + 4]), rng.choice([pen, 0.5]))
    for x in bars[1:]:
        for ends in reach:
            canvas.stroke(x + 1j * np.array(ends), 1.4 * pen)
    for top in tops:
        for row in 1j * (top + np.arange(5)):
            canvas.stroke([0.3 + row, length + row], pen)
        turn = np.linspace(0, rng.uniform(5, 11), 30)
        canvas.stroke(2 + 1j * (top + 2.5) + np.exp(1j * turn) * turn / 9 - 1j * (turn / 8) ** 4, 0.3)
        stride, middle, chords = rng.uniform(1.9, 4.5), rng.uniform(-1.5, 3.5), rng.choice([0, 0, 0.7])
        for start, stop in pairwise(bars):
            places = np.arange(start + 1.8, stop - 1.2, stride)
            for group in np.split(places, np.flatnonzero(rng.random(len(places)) < 0.35)):
                steps = np.cumsum(rng.choice([-1, -0.5, 0, 0.5, 1], len(group))) + round(2 * rng.normal(middle, 1)) / 2
                _notes(rng, canvas, group + 1j * (top + steps.clip(-3, 7)), top, pen, chords)
    return Block(canvas.coverage())


def _notes(rng: Generator, canvas: Canvas, heads: Array, top: float, pen: float, chords: float) -> None:
    """A group with stems to one side: under a beam, or each on its own."""
    if not len(heads):
        return
    down, beams = (1 if heads.imag.mean() < top + 2 else -1), rng.choice([0, 1, 1, 2]) * (len(heads) > 1)
    feet = heads - 0.58 * down
    tips = feet + 1j * down * _STEM
    if beams:
        slope = np.linspace(0, np.clip(heads[-1].imag - heads[0].imag, -1, 1), len(heads))
        tips = feet.real + 1j * (slope + down * np.max(down * (tips.imag - slope)))
    for beam in range(beams):
        canvas.stroke(tips[[0, -1]] - 0.8j * down * beam, 0.45)
    for head, foot, tip in zip(heads, feet, tips, strict=True):
        if not beams and rng.random() < 0.2:
            _sign(canvas, complex(head.real, top + 2), _ACCIDENTALS_AND_RESTS[rng.integers(3, 5)], 0.28)
            continue
        filled = beams or rng.random() < 0.75
        for note in head + 1j * down * np.arange(rng.integers(2, 4) if rng.random() < chords else 1):
            canvas.stroke(note + _NOTE_HEADS[2], 0.2, closed=True)
            if filled:
                canvas.fill(note + _NOTE_HEADS[2])
        for row in (*np.arange(top - 1, head.imag - 0.1, -1), *np.arange(top + 5, head.imag + 0.1)):
            canvas.stroke(head.real + 1j * row + np.array([-1, 1]), 1.3 * pen)
        canvas.stroke([foot, tip], 1.2 * pen)
        if filled and not beams and rng.random() < 0.4:
            canvas.stroke([tip, tip + 0.9 - 1.3j * down, tip + 0.6 - 2.4j * down], 0.25)
        if rng.random() < 0.1:
            _sign(canvas, head - 1.3, _ACCIDENTALS_AND_RESTS[rng.integers(3)], 0.2)
    if len(heads) > 1 and rng.random() < 0.25:
        share = np.linspace(0, 1, 12)
        canvas.stroke(heads[0] + share * (heads[-1] - heads[0]) - 1j * down * (1 + 4 * share * (1 - share)), 0.18)


def _sign(canvas: Canvas, place: complex, strokes: tuple[tuple[complex, ...], ...], pen: float) -> None:
    for stroke in strokes:
        canvas.stroke(place + np.array(stroke), pen)
