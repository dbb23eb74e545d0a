"""Random text in many scripts and fonts, for rendered training pages."""

from dataclasses import dataclass, replace
from functools import cache

import cv2
import numpy as np
import wordfreq
from numpy.random import Generator

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.labels import ARABIC, LATIN, OTHER_SCRIPT, PRINTED
from ocrd_tfskew.rendering.blocks import Block, Face, set_line
from ocrd_tfskew.rendering.fonts import can_shape, find_fonts
from ocrd_tfskew.rendering.scanning import clouds

_EUROPEAN = ("DejaVuS*", "Liberation*", "NotoSans-*", "NotoSerif-*", "OldStandard*", "EBGaramond*-Regular.otf")
_NASKH = ("Amiri-*", "Scheherazade*", "Lateef-[RMB]*", "NotoNaskhArabic*")
_WESTERN = ("fr", "en", "it", "de", "es")
# Share, script, production, languages, fonts. Fonts that imitate a hand teach neither production.
_KINDS = (
    (0.18, ARABIC, PRINTED, ("ar", "ar", "fa"), _NASKH),
    (0.10, ARABIC, PRINTED, ("ar",), ("Kacst[BLNOQ]*", "NotoSansArabic*", "NotoKufi*", "DejaVuSans.ttf",
                                      "DejaVuSans-Bold.ttf", "nazli*", "Harmattan*", "NafeesWeb*")),
    (0.07, ARABIC, None, ("ur", "fa", "ar"), ("NotoNastaliq*", "PakType Tehreer*")),
    (0.22, LATIN, PRINTED, _WESTERN, (*_EUROPEAN, "EBGaramond*Italic*", "Cardo*", "Blankenburg*")),
    (0.07, LATIN, None, _WESTERN, ("DancingScript*", "Joscelyn*", "Kaushan*", "Breip*", "Ecolier*", "dkg*", "Kristi*")),
    (0.10, OTHER_SCRIPT, None, ("el",), _EUROPEAN),
    (0.10, OTHER_SCRIPT, None, ("ru", "bg", "uk"), _EUROPEAN),
    (0.06, OTHER_SCRIPT, None, ("he",), ("Noto*Hebrew*", "DejaVuSans.ttf", "FrankRuehl*", "DavidCLM*", "Stam*")),
    (0.05, OTHER_SCRIPT, None, ("hi",), ("Noto*Devanagari*", "Lohit-Devanagari*")),
    (0.05, OTHER_SCRIPT, None, ("zh", "ja"), ("Noto*CJK*",)),
)  # fmt: skip
_JOINING = "بتسشصعفقكلمن"
_VOWEL_MARKS = [chr(code) for code in (0x64E, 0x64E, 0x64E, 0x64F, 0x650, 0x650, 0x651, 0x652, 0x64B)]


@dataclass(frozen=True)
class Writer:
    face: Face
    language: str
    vowelled: float  # the share of letters with a vowel mark
    capitals: bool
    tremor: float  # pixels

    def resized(self, factor: float) -> "Writer":
        return replace(self, face=replace(self.face, size=max(self.face.size * factor, 9)))

    def write(self, rng: Generator, width: float) -> Block:
        """A line of about this width, and at least one word."""
        words: list[str] = []
        font, used = self.face.load(), 0.0
        while used < width or not words:
            words.append(self._word(rng))
            used += font.getlength(words[-1]) + self.face.word_space * font.getlength(" ")
        joint = "" if self.language in ("zh", "ja") else " "
        line = set_line(joint.join(words[: max(len(words) - 1, 1)]), self.face)
        if not self.tremor:
            return line
        grid = np.indices(line.coverage.shape, np.float32)[::-1]
        x, y = (v + np.float32(self.tremor) * clouds(rng, v.shape, 0.4 * self.face.size) for v in grid)
        return replace(line, coverage=cv2.remap(line.coverage, x, y, cv2.INTER_LINEAR))

    def _word(self, rng: Generator) -> str:
        words = _words(self.language)
        word = words[int(len(words) ** rng.random() ** 0.7) - 1]
        if self.language == "ar" and word[0] in _JOINING and len(word) > 2 and rng.random() < 0.03:
            word = word[0] + "\u0640" * int(rng.integers(2, 24)) + word[1:]  # drawn out, as at a chapter's start
        if self.vowelled:
            word = "".join(c + (rng.choice(_VOWEL_MARKS) if rng.random() < self.vowelled else "") for c in word)
        if self.face.script == LATIN and rng.random() < 0.02:
            word = str(rng.integers(1, 2000))
        if self.face.script != ARABIC and self.language not in ("he", "hi") and rng.random() < 0.1:
            word = word + rng.choice([",", "."]) if rng.random() < 0.6 else word.capitalize()
        return word.upper() if self.capitals else word


def random_writer(rng: Generator, text_height: float) -> Writer:
    """A writer of any script whose lines are about this tall."""
    if not can_shape():
        raise InputError("libfribidi", "not installed, so Arabic cannot be rendered; run 'make deps-train'")
    _, script, production, languages, patterns = _KINDS[rng.choice(len(_KINDS), p=[kind[0] for kind in _KINDS])]
    families = [fonts for pattern in patterns if (fonts := find_fonts(pattern))]
    if not families:
        raise InputError(patterns[0], "no such font is installed; run 'make deps-train'")
    fonts, language = families[rng.integers(len(families))], str(rng.choice(languages))
    word_space = rng.uniform(0.5, 2.5) if language != "he" and rng.random() < 0.4 else 1
    face = Face(fonts[rng.integers(len(fonts))], 32, script, production, word_space)
    vowelled = rng.choice([0, 0, 0, 0.2, 0.9]) if language == "ar" else 0
    tremor = text_height * rng.uniform(0.01, 0.045) if production is None and rng.random() < 0.5 else 0
    writer = Writer(face, language, vowelled, rng.random() < 0.07, tremor)
    return writer.resized(text_height / writer.write(rng, 500).lines[0].centre.height)


@cache
def _words(language: str) -> list[str]:
    western = language in _WESTERN
    return [w for w in wordfreq.top_n_list(language, 6000) if western == (w[0] < "\u0250") and w[0].isalpha()]
