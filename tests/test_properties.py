import numpy as np
import shapely
from drawing import assert_angle, assert_lines, block, shapes_of, sheet_of
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from ocrd_tfskew import analyse, segment_lines
from ocrd_tfskew.geometry.angles import apart, axes, rounded
from ocrd_tfskew.geometry.polygons import clipped, clipped_path, largest_part, repaired
from ocrd_tfskew.rendering.blocks import bent
from ocrd_tfskew.study import FINDERS

scribbles = st.lists(st.tuples(st.floats(-30, 130), st.floats(-30, 130)), min_size=3, max_size=9).map(np.array)
angles = st.integers(-1799, 1800).map(lambda tenths: tenths / 10)


@settings(max_examples=300)
@given(scribbles, scribbles, scribbles)
def test_any_outline_is_clipped_to_a_valid_one_inside_its_parent(outline, other, path):
    parent = largest_part(repaired(np.rint(other))) or shapely.box(0, 0, 100, 100)
    if (inside := clipped(outline, parent)) is not None:
        assert len(inside) >= 4
        assert shapely.Polygon(inside).is_valid
        assert parent.buffer(1.5).covers(shapely.Polygon(inside))
        if (baseline := clipped_path(path, inside)) is not None:
            assert shapely.Polygon(inside).covers(shapely.LineString(baseline))


@given(st.floats(-1000, 1000))
def test_a_rounded_angle_is_the_same_turn_within_pages_range(angle):
    assert -180 < rounded(angle) <= 180
    assert apart(rounded(angle), angle) <= 0.0501


@settings(max_examples=12)
@given(angles, st.sampled_from(["Arab", "Latn"]))
def test_turning_a_page_turns_its_result(angle, script):
    sheet = sheet_of((block(script), (500, 420)), (block(script, 2, 5, 24), (450, 780), 20))
    turned = Image.fromarray(sheet.image()).rotate(angle, Image.BICUBIC, expand=True, fillcolor=245)
    found, middle = analyse(np.asarray(turned)), np.subtract(turned.size, 1) / 2
    assert_angle(found.orientation.angle, angle)
    assert_lines(
        shapes_of(found.layout),
        [n.moved(lambda p: (p - 499.5) @ axes(angle) + middle) for n in sheet.lines],
        ordered=True,
    )
    for zone, wanted in zip(found.layout.zones, (0, 20), strict=True):
        assert_angle(zone.orientation, wanted + angle, within=1.5)


@settings(max_examples=25)
@given(
    angles,
    st.integers(10, 170),
    st.integers(150, 480),
    st.integers(3, 500),
    st.integers(3, 500),
    st.sampled_from(sorted(FINDERS)),
)
def test_whatever_is_cut_out_of_a_page_every_polygon_is_valid_and_inside_its_parent(
    angle, bend, corner, width, height, finder
):
    page = sheet_of((bent(block(), bend), (500, 500), angle), (block(lines=2), (500, 500))).image()
    image = page[corner : corner + height, corner : corner + width]
    for zone in segment_lines(image, finder=finder).zones:
        outline = shapely.Polygon(zone.polygon)
        assert outline.is_valid
        assert shapely.box(0, 0, width, height).covers(outline)
        for line in zone.lines:
            assert shapely.Polygon(line.polygon).is_valid
            assert outline.buffer(1.5).covers(shapely.Polygon(line.polygon))
            assert shapely.Polygon(line.polygon).covers(shapely.LineString(line.baseline))
