import unicodedata

import cv2
import numpy as np
import pytest
from drawing import block, face, sheet_of, simple

from ocrd_tfskew import Script, identify_script, segment_lines
from ocrd_tfskew.rendering.blocks import paragraph, set_line, stacked
from ocrd_tfskew.rendering.texts import ARABIC_LINES, LATIN_LINES

OTHERS = {
    "Greek": ("DejaVuSerif.ttf", "η βιβλιοθήκη φυλάσσει τα παλαιότερα βιβλία της σε ένα δροσερό δωμάτιο"),
    "Cyrillic": ("DejaVuSans.ttf", "библиотека хранит свои старые книги в прохладной комнате под залом"),
    "Hebrew": ("DejaVuSans.ttf", "הספרייה שומרת את הספרים העתיקים שלה בחדר קריר מתחת לאולם"),
    "Devanagari": ("NotoSansDevanagari-Regular.ttf", "पुस्तकालय अपनी सबसे पुरानी किताबें एक ठंडे कमरे में रखता है"),
    "Chinese": ("NotoSerifCJK-Regular.ttc", "图书馆 把最 古老的 书籍 保存在 大厅 下面的 房间里 每一页 都要 拍照"),
}


@pytest.mark.parametrize("method", ["learned", "gabor"])
@pytest.mark.parametrize("script", ["Arab", "Latn"])
@pytest.mark.parametrize("angle", [0, 140])
def test_names_the_script(method, script, angle):
    assert identify_script(simple(angle, script).image(), method=method).script == script


@pytest.mark.parametrize("script", ["Arab", "Latn"])
def test_print_is_print_on_brown_paper_and_binarised(script):
    sheet = simple(0, script)
    for image in (sheet.image(paper=150, ink=60), cv2.threshold(sheet.image(), 150, 255, cv2.THRESH_BINARY)[1]):
        found = identify_script(image)
        assert (found.script, found.production, found.secondary) == (script, "printed", None)
        assert found.confidence > 0.8


def test_a_latin_quotation_on_an_arabic_page():
    rows = [set_line(text, face("Arab")) for text in ARABIC_LINES[:8]]
    rows[4] = set_line(LATIN_LINES[2][:40], face())
    layout = segment_lines(sheet_of((stacked(rows, 62, align=1), (500, 500))).image())
    assert [line.script.script for line in layout.lines] == ["Arab"] * 4 + ["Latn"] + ["Arab"] * 3
    assert (layout.script.script, layout.script.secondary) == ("Arab", "Latn")


@pytest.mark.parametrize("name", OTHERS)
def test_other_scripts_get_lines_and_no_label(name):
    font, words = OTHERS[name][0], OTHERS[name][1].split()
    texts = [("" if name == "Chinese" else " ").join((words * 2)[n : n + 6]) for n in range(7)]
    layout = segment_lines(sheet_of((paragraph(texts, face("other", 28, font), 1.8), (500, 500))).image())
    assert [line.script for line in layout.lines] == [Script()] * 7
    assert layout.script == Script()


@pytest.mark.parametrize("name", ["Adlam", "Avestan", "Cham", "Lao", "Lepcha", "Limbu", "NKo", "Sogdian", "Tifinagh"])
def test_a_script_that_training_has_not_seen_gets_no_label(name):
    signs = (sign for sign in map(chr, range(0x700, 0x1F000)) if unicodedata.category(sign) in ("Lo", "Ll"))
    letters = [sign for sign in signs if unicodedata.name(sign, "").startswith(f"{name.upper()} ")][:25]
    rng = np.random.default_rng(0)
    texts = [" ".join("".join(rng.choice(letters, rng.integers(2, 7))) for _ in range(7)) for _ in range(8)]
    text = paragraph(texts, face("other", 26, f"NotoSans{name}-Regular.ttf"))
    layout = segment_lines(sheet_of((text, (600, 400)), size=(1200, 800)).image())
    assert (len(layout.lines), layout.script) == (8, Script())


@pytest.mark.parametrize("method", ["learned", "gabor"])
def test_a_blank_page_has_no_script(method):
    assert identify_script(sheet_of().image(), method=method) == Script()


def test_one_line_is_enough():
    assert identify_script(255 - block("Arab", 1).coverage).script == "Arab"
