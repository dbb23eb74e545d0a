import logging

import cv2
import numpy as np
import pytest
from drawing import assert_angle, block, sheet_of, simple
from helpers import Book, assert_valid, content_of, coords, region_xml
from ocrd_utils import transform_coordinates
from PIL import Image

from ocrd_tfskew import estimate_orientation


def assert_fits(image, transform, sheet):
    """The drawn ink, mapped by core's own transform, lands on the derived image's ink."""
    y, x = np.nonzero(cv2.erode(sheet.coverage, np.ones((2, 2), np.uint8)) > 200)
    x, y = np.floor(transform_coordinates(np.column_stack([x, y]) + 0.5, transform["transform"])).astype(int).T
    near_ink = cv2.erode(np.asarray(image.convert("L")), np.ones((3, 3), np.uint8)) < 140
    assert near_ink[y, x].mean() > 0.97


def features(node):
    return [image.get("comments") for image in node.findall("{*}AlternativeImage")]


@pytest.mark.parametrize(
    ("angle", "tags"),
    [
        (0, "deskewed"),
        (3, "deskewed"),
        (-3, "deskewed"),
        (44, "deskewed"),
        (90, "rotated-270,deskewed"),
        (100, "rotated-270,deskewed"),
        (179.9, "rotated-180,deskewed"),
        (180, "rotated-180,deskewed"),
        (-90, "rotated-90,deskewed"),
    ],
)
def test_writes_the_angle_and_an_upright_image_that_core_can_place(tmp_path, caplog, angle, tags):
    sheet = sheet_of((block(), (450, 520), angle), size=(900, 1100))
    book = Book(tmp_path, sheet.image())
    page = book.run("deskew")
    assert_angle(float(page.get("orientation")), angle)
    assert features(page) == [tags]
    _, image, transform = book.as_core_sees()
    assert_angle(estimate_orientation(np.asarray(image)).angle, 0, within=0.4)
    assert_fits(image, transform, sheet)
    assert not [record for record in caplog.records if record.levelno >= logging.ERROR]
    assert_valid(tmp_path)


def test_a_page_without_text_is_left_unrotated_with_a_warning(tmp_path, caplog):
    page = Book(tmp_path, sheet_of().image()).run("deskew")
    assert (page.get("orientation"), features(page)) == (None, [])
    assert "P0: no text found in the page; left unrotated" in caplog.text


def test_min_confidence_holds_a_turn_back(tmp_path):
    assert Book(tmp_path, simple(20).image()).run("deskew", min_confidence=1).get("orientation") is None


@pytest.mark.parametrize("earlier", ["binarized", "cropped,deskewed,binarized"])
def test_an_earlier_crop_binarisation_and_deskew_are_carried_over(tmp_path, earlier):
    sheet = sheet_of((block(), (650, 520), 100), size=(1100, 1100))
    original = np.minimum(sheet.image(), sheet_of((block(lines=20, words=2), (160, 550)), size=(1100, 1100)).image())
    binary = Image.fromarray(np.where(original < 140, 0, 255).astype(np.uint8))
    content = (
        f'<AlternativeImage filename="bin.png" comments="{earlier}"/><Border>{coords(330, 90, 1000, 980)}</Border>'
    )
    book = Book(tmp_path, original, content=content, attributes='orientation="7"')
    if "deskewed" in earlier:
        binary = binary.crop((330, 90, 1000, 980)).rotate(-7, expand=True, fillcolor=255)
    book.add_image("bin.png", np.asarray(binary))
    page = book.run("deskew")
    assert_angle(float(page.get("orientation")), 100)
    assert features(page) == ["binarized"] * (earlier == "binarized") + ["binarized,cropped,rotated-270,deskewed"]
    _, image, transform = book.as_core_sees(feature_selector="binarized")
    assert set(np.unique(image.convert("L"))) == {0, 255}
    assert_fits(image, transform, sheet)
    assert_valid(tmp_path)


def test_a_regions_stale_image_goes_and_its_binarisation_stays(tmp_path):
    sheet = simple(12)
    images = '<AlternativeImage filename="r.png" comments="binarized"/>'
    book = Book(
        tmp_path, sheet.image(), content=f'<TextRegion id="r">{images}{coords(100, 200, 900, 800)}</TextRegion>'
    )
    book.add_image("r.png", np.where(sheet.image() < 140, 0, 255).astype(np.uint8)[200:800, 100:900])
    (image,) = book.run("deskew").iterfind("{*}TextRegion/{*}AlternativeImage")
    assert image.get("filename") != "r.png"
    page, *parent = book.as_core_sees()
    assert_fits(*book.workspace.image_from_segment(page.TextRegion[0], *parent, feature_selector="binarized"), sheet)


def test_regions_get_absolute_angles_on_a_turned_page(tmp_path):
    parts = [sheet_of(placed, size=(1600, 900)) for placed in [(block(), (420, 450), 4), (block(), (1200, 450), -100)]]
    content = region_xml("a", 20, 20, 800, 880) + region_xml("b", 820, 20, 1580, 880)
    book = Book(tmp_path, np.minimum(*(part.image() for part in parts)), content=content, attributes='orientation="93"')
    found = book.run("deskew", operation_level="region")
    for region, angle in zip(found.iter("{*}TextRegion"), (4, -100), strict=True):
        assert_angle(float(region.get("orientation")), angle)
    page, *parent = book.as_core_sees()
    for region, part in zip(page.TextRegion, parts, strict=True):
        assert_fits(*book.workspace.image_from_segment(region, *parent), part)
    assert content_of(book.run("deskew", operation_level="region")) == content_of(found)
    assert_valid(tmp_path)
