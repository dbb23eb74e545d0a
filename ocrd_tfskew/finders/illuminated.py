"""An illuminated page is looked at without the gilding between its lines, which would pass for lines or for the ink."""

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.legible import amount_read, legible_ink
from ocrd_tfskew.finders.maps import LineMaps
from ocrd_tfskew.finders.rough import look_roughly
from ocrd_tfskew.geometry.measures import SOME_TEXT
from ocrd_tfskew.ink.extract import Ink, measured_ink
from ocrd_tfskew.ink.gilding import find_gilding
from ocrd_tfskew.ink.text_size import measure_text
from ocrd_tfskew.models.loader import ModelPath

_GAIN, _LOSS = 1.25, 0.1  # of what can be read


def ungilded(grey: Array, seen: tuple[Ink, LineMaps], line_model: ModelPath, strip_model: ModelPath) -> Array | None:
    """The image without its gilding, if it has any. A large script among small glosses is as broad, but can be read."""
    if not (gilding := find_gilding(grey)):
        return None
    measures = measure_text(gilding.without, negative=False)
    read = amount_read(*legible_ink(gilding.without, measures, line_model, strip_model), strip_model)
    if read < max(SOME_TEXT, _GAIN * amount_read(*seen, strip_model)):
        return None
    paint = measured_ink(gilding.alone, measures)
    return gilding.without if amount_read(paint, look_roughly(paint, line_model), strip_model) < _LOSS * read else None
