"""The size of the paving's cells, from the lines that snakes find in a growing window."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import angle_of, axes, median_angle
from ocrd_tfskew.geometry.centre_line import DEVIATIONS_PER_HEIGHT
from ocrd_tfskew.geometry.measures import WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.components import Components, ink_points

_WINDOWS = (5, 7, 10, 14)  # text heights
# Of the snakes and their force field.
_SNAKE_POINTS = 9  # enough for the bends of one word
_SNAKE_STEPS = 30  # each moves a point by about a pixel at most
_STIFFNESS = 6.0  # so that a snake follows its word and not one stroke
_FLOW_SMOOTHNESS = 0.2  # the diffusion is unstable above 0.25
_FLOW_STEPS = 25  # carry the pull across the gaps between letters


def cell_size(text: Array, text_height: float) -> float:
    """Three line heights and two gaps, measured where the text nearest the page's centre is dense."""
    centre = _start(text, text_height)
    for side in _WINDOWS:
        window = cv2.getRectSubPix(text.astype(np.uint8), (round(side * text_height),) * 2, tuple(centre))
        positions, height = lines_in_window(window, text_height)
        if len(positions) >= 3:
            gap = float(np.percentile(np.diff(positions), 25)) - height  # low, as the snakes may have missed a line
            return float(np.clip(3 * height + 2 * gap, 3 * text_height, 9 * text_height))
    return WORD * text_height  # the page has no three lines together


def lines_in_window(text: Array, text_height: float) -> tuple[Array, float]:
    """Where the lines lie across their direction, in order, and their height."""
    density = cv2.GaussianBlur(text.astype(np.float32), (0, 0), text_height / 5)
    if not density.any():
        return np.zeros(0), text_height
    density /= density.max()
    snakes = _evolved(
        _major_axes(density > np.percentile(density, 72), text_height), _gradient_vector_flow(density), text_height
    )
    joined = np.zeros(text.shape, np.uint8)
    cv2.polylines(joined, list(np.rint(snakes).astype(np.int32)), False, 1, 2)
    chains = Components.of(joined)
    length, breadth, turn = chains.ellipses
    long = (length > len(text) / 2) & (length > 4 * breadth)
    if not long.any():
        return np.zeros(0), text_height
    down = axes(
        median_angle(np.array([angle_of(np.array([np.cos(t), np.sin(t)])) for t in turn[long]]), length[long], 180)
    )[1]
    positions = np.sort(chains.centres[long] @ down)
    positions = positions[np.diff(positions, prepend=-np.inf) > text_height / 2]
    offsets = np.abs((ink_points(text) @ down)[:, None] - positions).min(axis=1)
    own = offsets[offsets < 0.7 * text_height]  # the rest is of lines that the window cuts off
    return positions, DEVIATIONS_PER_HEIGHT * float(np.sqrt(np.mean(own**2))) if len(own) else text_height


def _start(text: Array, text_height: float) -> Points:
    density = cv2.blur(text.astype(np.float32), (round(6 * text_height),) * 2, borderType=cv2.BORDER_CONSTANT)
    dense = ink_points(density >= 0.7 * density.max())
    return dense[np.hypot(*(dense - np.divide(text.shape[::-1], 2)).T).argmin()].astype(float)


def _major_axes(words: Array, text_height: float) -> Array:
    pieces = Components.of(words)
    length, breadth, turn = pieces.ellipses
    halves = np.column_stack([np.cos(turn), np.sin(turn)]) * length[:, None] / 2
    snakes = pieces.centres[:, None] + np.linspace(-1, 1, _SNAKE_POINTS)[:, None] * halves[:, None]
    return snakes[(length > text_height) & (length > 1.8 * breadth)]


def _gradient_vector_flow(density: Array) -> list[Array]:
    """The pull towards the ink, spread into the blank around it (Xu and Prince 1998)."""
    pull = list(np.gradient(density))[::-1]
    weight = pull[0] ** 2 + pull[1] ** 2
    weight /= 4 * weight.max() + 1e-9
    flow = [axis.copy() for axis in pull]
    for _ in range(_FLOW_STEPS):
        flow = [f + _FLOW_SMOOTHNESS * cv2.Laplacian(f, -1) - weight * (f - p) for f, p in zip(flow, pull, strict=True)]
    strongest = max(float(np.abs(f).max()) for f in flow) + 1e-9
    return [f / strongest for f in flow]


def _evolved(snakes: Array, flow: list[Array], text_height: float) -> Array:
    """Open snakes that settle on the middle of the ink, while their ends push on to the next word."""
    bends = np.diff(np.eye(_SNAKE_POINTS), 2, axis=0)
    settle = np.linalg.inv(np.eye(_SNAKE_POINTS) + _STIFFNESS * bends.T @ bends)
    stretch = np.linspace(-1, 1, _SNAKE_POINTS)[:, None] * 0.8 * text_height / _SNAKE_STEPS
    for _ in range(_SNAKE_STEPS if len(snakes) else 0):
        ahead = np.stack([curves.tangents(snake) for snake in snakes])
        force = np.stack([sampled(f, snakes.reshape(-1, 2)) for f in flow], axis=1).reshape(snakes.shape)
        sideways = force - ahead * np.sum(force * ahead, axis=2, keepdims=True)
        snakes = settle @ (snakes + sideways + stretch * ahead)
    return snakes
