"""Random text in many scripts and fonts, for rendered training pages."""

from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.curves import resampled
from ocrd_tfskew.labels import ARABIC, LATIN, OTHER_SCRIPT, PRINTED, TYPEWRITTEN, LabelledLine
from ocrd_tfskew.rendering.blocks import Block, Face, arranged, set_line
from ocrd_tfskew.rendering.fonts import can_shape, find_fonts
from ocrd_tfskew.rendering.scanning import clouds
from ocrd_tfskew.training.rendered.words import UNLISTED_SCRIPTS, WESTERN, words_of

_EUROPEAN = ("DejaVuSerif*", "DejaVuSans[C.]*", "DejaVuSans-Bold.ttf", "LiberationS*", "NotoSans-[RBI]*.ttf",
             "NotoSerif-[RBI]*.ttf", "OldStandard*", "EBGaramond*-Regular.otf")  # fmt: skip
_EARLY = ("Blankenburg*", "Hamlet*", "Jessen*", "*GoticoAntiqua*", "*ProtoRoman1*", "Cardo*", "EBGaramond*Italic*")
_TYPEWRITERS = ("GNUTypewriter*", "FreeMono.*", "FreeMonoBold.*", "LiberationMono-[RB]*[rd].ttf", "DejaVuSansMono.*")
_NASKH = ("Amiri-*", "Scheherazade*", "Lateef-[RMB]*", "NotoNaskhArabic*")
# Share, script, production, languages, fonts. Fonts that imitate a hand teach neither production.
_KINDS = (
    (0.13, ARABIC, PRINTED, ("ar", "ar", "fa"), _NASKH),
    (0.06, ARABIC, PRINTED, ("ar",), ("Kacst[BLNOQ]*", "NotoSansArabic-[RB]*", "NotoKufiArabic-[RB]*", "DejaVuSans.ttf",
                                      "DejaVuSans-Bold.ttf", "nazli*", "Harmattan*", "NafeesWeb*")),
    (0.07, ARABIC, None, ("ur", "fa", "ar"), ("NotoNastaliq*", "PakType Tehreer*")),
    (0.22, LATIN, PRINTED, WESTERN, (*_EUROPEAN, "LeagueSpartan-[BMR]*")),
    (0.10, LATIN, PRINTED, WESTERN, _EARLY),
    (0.08, LATIN, TYPEWRITTEN, WESTERN, _TYPEWRITERS),
    (0.09, LATIN, None, WESTERN, ("DancingScript*", "Joscelyn*", "Kaushan*", "Breip*", "Ecolier*", "dkg*", "Kristi*")),
    (0.06, OTHER_SCRIPT, None, ("el",), (*_EUROPEAN, "GFSGazis*", "GFSGazis*")),
    (0.06, OTHER_SCRIPT, None, ("ru", "bg", "uk"), (*_EUROPEAN, *_TYPEWRITERS)),
    (0.04, OTHER_SCRIPT, None, ("he",), ("NotoRashiHebrew-R*", "DejaVuSans.ttf", "FrankRuehl*", "DavidCLM*", "Stam*")),
    (0.02, OTHER_SCRIPT, None, ("Syriac",), ("NotoSansSyriac*",)),
    (0.02, OTHER_SCRIPT, None, ("hi",), ("Noto*Devanagari-[RB]*", "Lohit-Devanagari*")),
    (0.03, OTHER_SCRIPT, None, ("zh", "ja"), ("Noto*CJK*",)),
    (0.01, OTHER_SCRIPT, None, ("ko",), ("Noto*CJK*",)),
    *((0.002, OTHER_SCRIPT, None, (name,), (f"NotoS*[sf]{name}-[RB]*[rd].ttf",)) for name in UNLISTED_SCRIPTS),
)  # fmt: skip
_ARABIC_DIGITS = {ord("0") + n: 0x660 + n for n in range(10)}
_JOINING = "بتسشصعفقكلمن"
_VOWEL_MARKS = [chr(code) for code in (0x64E, 0x64E, 0x64E, 0x64F, 0x650, 0x650, 0x651, 0x652, 0x64B)]


@dataclass(frozen=True)
class Writer:
    face: Face
    language: str
    vowelled: float  # the share of letters with a vowel mark
    capitals: bool
    tremor: float  # pixels
    nib: int  # pixels by which a broad pen widens the strokes of one direction

    def resized(self, factor: float) -> "Writer":
        return replace(self, face=replace(self.face, size=max(self.face.size * factor, 9)))

    def spaced_out(self, rng: Generator, most_ems: float = 0.7) -> "Writer":
        """With room between the letters, as printers and typists stress a line in Latin or in ideographs."""
        if not self.ideographic and (self.face.script != LATIN or self.face.production is None):
            return self
        space = rng.uniform(0.15, most_ems + self.ideographic)
        return replace(self, face=replace(self.face, letter_space=space, word_space=1 + rng.uniform(1, 4) * space))

    @property
    def right_to_left(self) -> bool:
        return self.face.script == ARABIC or self.language in ("he", "Syriac")

    @property
    def ideographic(self) -> bool:
        return self.language in ("zh", "ja")

    def write(self, rng: Generator, width: float, justified: bool = False) -> Block:
        """A line of at most this width, and at least one word."""
        words: list[str] = []
        lengths: list[float] = []
        face, font = self.face, self.face.load()
        space = font.getlength(" ") * (not self.ideographic)
        while sum(lengths) + (len(words) - 1) * face.word_space * space < width or not words:
            words.append(self._word(rng))
            lengths.append(face.width_of(words[-1]))
        words = words[: max(len(words) - 1, 1)]
        if justified and len(words) > 1 and space:
            stretched = (width - sum(lengths[:-1])) / (len(words) - 1)
            face = replace(face, word_space=min(stretched, 2.2 * face.size) / space)
        return self._shaken(rng, set_line(("" if self.ideographic else " ").join(words), face))

    def figure(self, rng: Generator, text: str) -> Block:
        """Digits, which tell nothing of the script."""
        arabic = self.face.script == ARABIC and self.face.can_set(text.translate(_ARABIC_DIGITS))
        face = self.face if arabic or self.face.can_set(text) else replace(self.face, font=None, script=LATIN)
        block = self._shaken(rng, set_line(text.translate(_ARABIC_DIGITS) if arabic else text, face))
        return Block(block.coverage, (replace(block.lines[0], script=ARABIC if arabic else None, production=None),))

    def letter(self, rng: Generator) -> Block:
        return set_line(self._word(rng)[0].upper(), self.face)

    def column(self, rng: Generator, length: float) -> Block:
        """Ideographs under each other."""
        size = self.face.size
        signs = [Block(self.letter(rng).coverage) for _ in range(max(int(length / size), 2))]
        block = arranged(signs, [(-s.width / 2, 1.05 * n * size - s.height / 2) for n, s in enumerate(signs)])
        points = resampled(np.array([(block.width / 2, 0), (block.width / 2, block.height)]), size / 2)
        line = LabelledLine(CentreLine(points, 0.95 * size), None, OTHER_SCRIPT, vertical=True)
        return Block(block.coverage, (line,))

    def _shaken(self, rng: Generator, line: Block) -> Block:
        if self.nib:
            line = replace(line, coverage=cv2.dilate(line.coverage, np.eye(self.nib + 1, dtype=np.uint8)[::-1]))
        if not self.tremor:
            return line
        grid = np.indices(line.coverage.shape, np.float32)[::-1]
        x, y = (v + np.float32(self.tremor) * clouds(rng, v.shape, 0.4 * self.face.size) for v in grid)
        return replace(line, coverage=cv2.remap(line.coverage, x, y, cv2.INTER_LINEAR))

    def _word(self, rng: Generator) -> str:
        words = words_of(self.language)
        word = words[int(len(words) ** rng.random() ** 0.7) - 1]
        if self.language == "ar" and word[0] in _JOINING and len(word) > 2 and rng.random() < 0.03:
            word = word[0] + "\u0640" * int(rng.integers(2, 24)) + word[1:]  # drawn out, as at a chapter's start
        if self.vowelled:
            word = "".join(c + (rng.choice(_VOWEL_MARKS) if rng.random() < self.vowelled else "") for c in word)
        if self.face.script == LATIN and rng.random() < 0.02:
            word = str(rng.integers(1, 2000))
        if self.face.script != ARABIC and self.language not in ("he", "hi", *UNLISTED_SCRIPTS) and rng.random() < 0.1:
            word = word + rng.choice([",", "."]) if rng.random() < 0.6 else word.capitalize()
        word = word.upper() if self.capitals else word
        if self.face.script == LATIN:  # early types lack digits and accents
            word = "".join(sign if self.face.can_set(sign) else "e" for sign in word)
        return word


def random_writer(rng: Generator, text_height: float, like: Writer | None = None, evenly: bool = False) -> Writer:
    """A writer whose lines are about this tall: of the script of another, or of any, the rare ones `evenly` too."""
    if not can_shape():
        raise InputError("libfribidi", "not installed, so Arabic cannot be rendered; run 'make deps-train'")
    shares = np.array([kind[0] * (like is None or like.language in kind[3]) for kind in _KINDS])
    shares **= 0.3 if evenly else 1
    _, script, production, languages, patterns = _KINDS[rng.choice(len(_KINDS), p=shares / shares.sum())]
    families = [fonts for pattern in patterns if (fonts := find_fonts(pattern))]
    if not families:
        raise InputError(patterns[0], "no such font is installed; run 'make deps-train'")
    fonts, language = families[rng.integers(len(families))], str(rng.choice(languages))
    word_space = rng.uniform(0.5, 2.5) if production != TYPEWRITTEN and rng.random() < 0.4 else 1
    face = Face(fonts[rng.integers(len(fonts))], 32, script, production, word_space)
    vowelled = rng.choice([0, 0, 0, 0.2, 0.9]) if language == "ar" else 0
    tremor = text_height * rng.uniform(0.01, 0.045) if production is None and rng.random() < 0.5 else 0
    nib = int(rng.choice([0, 0, 1, 1])) if production is None and text_height > 15 else 0
    writer = Writer(face, language, vowelled, rng.random() < 0.07, tremor, nib)
    return writer.resized(text_height / writer.write(rng, 300).lines[0].centre.height)
