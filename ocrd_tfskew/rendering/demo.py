"""The pages of `tfskew demo`."""

import numpy as np
from PIL import Image

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.rendering.blocks import Face, bent, paragraph
from ocrd_tfskew.rendering.fonts import can_shape, find_fonts
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.rendering.texts import ARABIC_LINES, LATIN_LINES, shortened

_ARABIC_FONTS = (
    "Amiri-Regular.*",
    "NotoNaskhArabic-Regular.*",
    "Scheherazade*-Regular.*",
    "DejaVuSans.ttf",
    "arial.ttf",
)
_PARCHMENT = np.array([1.0, 0.95, 0.84])


def latin_face(size: float) -> Face:
    return Face(None, size, LATIN)


def arabic_face(size: float) -> Face | None:
    """None if this computer cannot set Arabic."""
    fonts = find_fonts(*_ARABIC_FONTS) if can_shape() else []
    return Face(fonts[0], size, ARABIC) if fonts else None


def printed_page(angle: float = 0) -> Array:
    """Twelve lines of Latin print, with this orientation."""
    sheet = Sheet(1300, 1300)
    sheet.place(paragraph(LATIN_LINES, latin_face(30)), (650, 650), angle)
    return sheet.image()


def glossed_sheet() -> Sheet:
    """A main text with notes in four directions, one of them curved. In Arabic, if it can be set."""
    arabic = arabic_face(36) is not None
    texts = ARABIC_LINES if arabic else LATIN_LINES
    main, small = (arabic_face(size) or latin_face(0.8 * size) for size in (36, 28))
    sheet = Sheet(1500, 1700)
    sheet.place(paragraph(texts, main, 1.75), (800, 830))
    sheet.place(paragraph(texts[3:6], small), (830, 270), 180)
    sheet.place(paragraph(texts[6:9], small), (150, 830), 90)
    sheet.place(paragraph(shortened(texts[:4], 5), small), (260, 230), 35)
    sheet.place(bent(paragraph(texts[9:], small), -70), (1130, 1440), 28)
    sheet.place(paragraph(shortened(LATIN_LINES[:3], 7), latin_face(24)), (430, 1480), -20)
    return sheet


def demo_pages() -> dict[str, Image.Image]:
    glossed = Image.fromarray((glossed_sheet().image()[..., None] * _PARCHMENT).astype(np.uint8))
    return {
        "1-glosses.png": glossed,
        "2-tilted.png": Image.fromarray(printed_page(7)),
        "3-upside-down.png": glossed.rotate(
            176, Image.Resampling.BICUBIC, expand=True, fillcolor=glossed.getpixel((0, 0))
        ),
    }
