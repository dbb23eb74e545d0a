"""The analysis on arrays. Import these names from `ocrd_tfskew`.

An image is a NumPy array of shape (height, width), or (height, width, channels) for RGB and RGBA, of any
depth. Points are (x, y) in that array. Angles are degrees clockwise that make the text upright.
"""

from dataclasses import dataclass

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.choices import chosen
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.orientation import Orientation
from ocrd_tfskew.regions.layout import Layout, Line
from ocrd_tfskew.script.verdict import Script, in_context, verdict
from ocrd_tfskew.skew.scores import DEFAULT_METHOD, METHODS
from ocrd_tfskew.skew.search import SKEW_HEIGHT, Skew, find_skew
from ocrd_tfskew.strips.line_image import line_image
from ocrd_tfskew.study import Study


@dataclass(frozen=True, eq=False)
class Analysis:
    """Everything that is known of a page."""

    orientation: Orientation
    layout: Layout


def estimate_skew(image: Array, *, method: str = DEFAULT_METHOD) -> Skew:
    """The direction of the text lines, in (-90, 90], from projection profiles alone. Uses no model.

    After Ouwayed, Belaïd and Auger (2009). `method` names a Cohen-class distribution or a baseline.

    >>> from ocrd_tfskew.rendering.demo import printed_page
    >>> round(estimate_skew(printed_page(angle=12)).angle)
    12
    """
    score = chosen(METHODS, method, "method")
    ink = extract_ink(image, SKEW_HEIGHT)
    return find_skew(ink.letter_points, ink.text_height, score)


def estimate_orientation(
    image: Array, *, method: str = DEFAULT_METHOD, line_model: ModelPath = None, strip_model: ModelPath = None
) -> Orientation:
    """The orientation of the main text over the full circle, in (-180, 180].

    >>> from ocrd_tfskew.rendering.demo import printed_page
    >>> round(estimate_orientation(printed_page(angle=-150)).angle)
    -150
    """
    return Study(image, line_model, strip_model).orientation(method)


def segment_lines(
    image: Array,
    *,
    finder: str = "learned",
    line_model: ModelPath = None,
    strip_model: ModelPath = None,
    direction: str = "auto",
) -> Layout:
    """Zones of one writing direction and one type each, with their lines, in reading order.

    `finder` is "learned" or "paving". `direction` is that of reading: "left-to-right", "right-to-left", or "auto",
    which reads only Arabic from the right.

    >>> from ocrd_tfskew.rendering.demo import printed_page
    >>> len(segment_lines(printed_page(angle=35)).lines)
    12
    """
    return Study(image, line_model, strip_model).layout(finder, directions={NONE: direction}).layout


def identify_script(
    image: Array, *, method: str = "learned", line_model: ModelPath = None, strip_model: ModelPath = None
) -> Script:
    """The script and production of all the text in an image. `method` is "learned" or "gabor".

    >>> from ocrd_tfskew.rendering.demo import printed_page
    >>> identify_script(printed_page()).script
    'Latn'
    """
    study = Study(image, line_model, strip_model)
    return verdict(in_context(study.votes(method, study.rough_lines)))


def analyse(
    image: Array,
    *,
    method: str = DEFAULT_METHOD,
    finder: str = "learned",
    line_model: ModelPath = None,
    strip_model: ModelPath = None,
    direction: str = "auto",
) -> Analysis:
    """Orientation, lines and script together, which is faster than asking for each."""
    study = Study(image, line_model, strip_model)
    orientation = study.orientation(method)
    return Analysis(orientation, study.layout(finder, expected=orientation.angle, directions={NONE: direction}).layout)


def straighten_line(image: Array, line: Line) -> Array:
    """A line of `image` as a level, upright 8-bit strip, unrolled along its baseline, without its neighbours' ink."""
    return line_image(image, line.polygon, line.baseline)
