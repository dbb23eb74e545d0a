"""Words for rendered pages: real ones where a word list exists, and else random letters of a script."""

import unicodedata
from functools import cache

import numpy as np
import wordfreq

WESTERN = ("fr", "en", "it", "de", "es")
# As Unicode and the Noto fonts name them. Tibetan is left out, to test on a script that training has not seen.
UNLISTED_SCRIPTS = (
    "Armenian", "Balinese", "Bengali", "Coptic", "Ethiopic", "Georgian", "Glagolitic", "Grantha", "Gujarati",
    "Gurmukhi", "Javanese", "Kaithi", "Kannada", "Khmer", "Malayalam", "Mandaic", "Modi", "Mongolian", "Myanmar",
    "Newa", "Oriya", "Samaritan", "Sharada", "Siddham", "Sinhala", "Syriac", "Tamil", "Telugu", "Thaana", "Thai",
)  # fmt: skip
_WORDS = 6000
_LETTERS = 32  # the first of a script; later ones are rare, and fonts may lack them
_MARKS = 8


@cache
def words_of(language: str) -> list[str]:
    """The commonest first. `language` is a code, or one of UNLISTED_SCRIPTS."""
    if language not in UNLISTED_SCRIPTS:
        listed = wordfreq.top_n_list(language, _WORDS)
        return [word for word in listed if (language in WESTERN) == (word[0] < "\u0250") and word[0].isalpha()]
    rng, signs = np.random.default_rng(0), _signs()[language.upper()]
    letters = [sign for sign in signs if unicodedata.category(sign) in ("Lo", "Ll")][:_LETTERS]
    marks = [sign for sign in signs if "VOWEL SIGN" in unicodedata.name(sign)][:_MARKS]
    syllables = [letter + mark for letter in letters for mark in [""] * _MARKS + marks]
    return ["".join(syllables[n] for n in rng.integers(len(syllables), size=rng.integers(2, 8))) for _ in range(_WORDS)]


@cache
def _signs() -> dict[str, list[str]]:
    by_script: dict[str, list[str]] = {}
    for sign in map(chr, range(0x500, 0x12000)):
        by_script.setdefault(unicodedata.name(sign, "").partition(" ")[0], []).append(sign)
    return by_script
