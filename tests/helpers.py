"""Workspaces for the tests, and a stricter validation than OCR-D's own."""

import re
import subprocess
from pathlib import Path

import numpy as np
import shapely
from lxml import etree
from ocrd import Resolver, run_processor
from ocrd_models.ocrd_page import parse
from ocrd_utils import EXT_TO_MIME, MIMETYPE_PAGE, pushd_popd
from ocrd_validators import WorkspaceValidator
from PIL import Image

from ocrd_tfskew.cli.main import main
from ocrd_tfskew.processors.deskew import Deskew
from ocrd_tfskew.processors.script_id import ScriptId
from ocrd_tfskew.processors.segment_lines import SegmentLines

PROCESSORS = {"deskew": Deskew, "lines": SegmentLines, "script": ScriptId}
NAMESPACE = "http://schema.primaresearch.org/PAGE/gts/pagecontent/"


class Book:
    """A workspace whose steps each write the next file group."""

    def __init__(self, folder, *images, content=None, attributes="", suffix=".png"):
        self.folder, self.steps = Path(folder), 0
        workspace = Resolver().workspace_from_nothing(str(folder))
        workspace.mets.unique_identifier = "urn:test"
        for n, image in enumerate(images):
            image = Image.fromarray(image) if isinstance(image, np.ndarray) else image
            image.save(self.folder / f"{n}{suffix}")
            group = "G0" if content is None else "IMG"
            workspace.add_file(
                group,
                file_id=f"{group}_{n}",
                page_id=f"P{n}",
                mimetype=EXT_TO_MIME[suffix],
                local_filename=f"{n}{suffix}",
            )
            if content is not None:
                workspace.add_file(
                    "G0",
                    file_id=f"G0_{n}",
                    page_id=f"P{n}",
                    mimetype=MIMETYPE_PAGE,
                    local_filename=f"{n}.xml",
                    content=page_xml(f"{n}{suffix}", image.size, content, attributes),
                )
        workspace.save_mets()

    @property
    def workspace(self):
        return Resolver().workspace_from_url(str(self.folder / "mets.xml"))

    def add_image(self, name, pixels):
        workspace = self.workspace
        Image.fromarray(pixels).save(self.folder / name)
        workspace.add_file("BIN", file_id=f"BIN_{name}", page_id="P0", mimetype="image/png", local_filename=name)
        workspace.save_mets()

    def run(self, *steps, **parameter):
        for step in steps:
            groups = {"input_file_grp": f"G{self.steps}", "output_file_grp": f"G{self.steps + 1}"}
            run_processor(PROCESSORS[step], workspace=self.workspace, parameter=dict(parameter), **groups)
            self.steps += 1
        return self.page()

    def process(self, *tasks):
        """Through `ocrd process`."""
        chained = [f"{task} -I G{self.steps + n} -O G{self.steps + n + 1}" for n, task in enumerate(tasks)]
        done = command("ocrd", "process", *chained, cwd=self.folder)
        assert done.returncode == 0, done.stderr
        self.steps += len(tasks)

    def path(self, page="P0"):
        file = next(self.workspace.mets.find_files(fileGrp=f"G{self.steps}", pageId=page, mimetype=MIMETYPE_PAGE))
        return self.folder / file.local_filename

    def page(self, page="P0"):
        return checked(self.path(page))

    def as_core_sees(self, **options):
        """The page, and its image and coordinates as the next processor gets them."""
        page = parse(str(self.path()), silence=True).get_Page()
        return page, *self.workspace.image_from_page(page, "P0", **options)[:2]


def page_xml(image, size, content, attributes="", version="2019-07-15"):
    return (
        f'<PcGts xmlns="{NAMESPACE}{version}" pcGtsId="G0_0"><Metadata><Creator>someone else</Creator>'
        "<Created>2020-01-01T00:00:00</Created><LastChange>2020-01-01T00:00:00</LastChange></Metadata>"
        f'<Page imageFilename="{image}" imageWidth="{size[0]}" imageHeight="{size[1]}" {attributes}>'
        f"{content}</Page></PcGts>"
    )


def region_xml(name, *corners, content="", attributes=""):
    return f'<TextRegion id="{name}" {attributes}>{coords(*corners)}{content}</TextRegion>'


def coords(*corners):
    """Of a polygon, or of a box given as four numbers."""
    if np.isscalar(corners[0]):
        left, top, right, bottom = corners
        corners = (left, top), (right, top), (right, bottom), (left, bottom)
    return '<Coords points="{}"/>'.format(" ".join(f"{x:.0f},{y:.0f}" for x, y in corners))


def command(*words, **options):
    return subprocess.run([*map(str, words)], capture_output=True, text=True, check=False, **options)


def tfskew(*words):
    return main([*map(str, words)])


def results(folder):
    return [checked(path) for path in sorted(Path(folder).glob("OCR-D-SEG-TFSKEW/*.xml"))]


def points(node, name="Coords"):
    return np.array([pair.split(",") for pair in node.find(f"{{*}}{name}").get("points").split()], int)


def lines_of(node):
    return [(points(line), points(line, "Baseline")) for line in node.iter("{*}TextLine")]


def reading_order(page):
    return [
        ref.get("regionRef") for ref in sorted(page.iter("{*}RegionRefIndexed"), key=lambda ref: int(ref.get("index")))
    ]


def content_of(page):
    """The Page element as text, without the names of file groups."""
    return re.sub(r"G\d+(?=[/_])", "G", etree.tostring(page).decode())


def checked(path):
    """The Page element, after the checks that OCR-D's validator leaves out."""
    page = etree.parse(path).find("{*}Page")
    image = shapely.box(0, 0, int(page.get("imageWidth")), int(page.get("imageHeight")))
    names = [node.get("id") for node in page.iterfind(".//*[@id]")]
    assert len(set(names)) == len(names)
    assert {node.get("regionRef") for node in page.iterfind(".//*[@regionRef]")} <= set(names)
    assert all(-180 < float(node.get("orientation", 0)) <= 180 for node in page.iter("{*}*"))
    for line in page.iter("{*}TextLine"):
        polygon = shapely.Polygon(points(line))
        assert polygon.is_valid
        assert image.covers(polygon)
        assert shapely.Polygon(points(line.getparent())).buffer(1.5).covers(polygon)
        assert line.find("{*}Baseline") is None or polygon.covers(shapely.LineString(points(line, "Baseline")))
    return page


def assert_valid(folder, **options):
    with pushd_popd(folder):
        report = WorkspaceValidator.validate(
            Resolver(),
            "mets.xml",
            skip=["pixel_density", "mets_file_group_names"],
            page_coordinate_consistency="both",
            **options,
        )
    assert report.is_valid, report.to_xml()
