"""The scale of the main look."""

from dataclasses import replace

import numpy as np
from drawing import block, sheet_of

from ocrd_tfskew.finders import scales
from ocrd_tfskew.finders.maps import HEIGHT
from ocrd_tfskew.finders.rough import look_roughly, text_height
from ocrd_tfskew.ink.extract import extract_ink


def test_text_that_was_measured_from_far_too_far_off_is_reached_in_two_steps(monkeypatch):
    """Without the samples of small marks, which find nothing where the small text is spread over a table."""
    monkeypatch.setattr(scales, "overlooked_print", lambda *_: None)
    monkeypatch.setattr(scales, "_overlooked_height", lambda *_: np.inf)
    ink = extract_ink(sheet_of((block(lines=14), (500, 500))).image())
    rough = look_roughly(ink)
    values = rough.values.copy()
    values[HEIGHT] += np.log(5)
    main = scales.look_closely(ink, replace(rough, values=values), None, None, 0)
    assert text_height(main, 0.5) * main.factor > 10
