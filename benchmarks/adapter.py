"""Let the scorers drive a tool that is no OCR-D processor: adapter.py TOOL TIMES -I GROUP -O GROUP

The seconds that each page took, on the decoded image, are appended to the file TIMES.
"""

import argparse
import time
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
from ocrd import Resolver
from ocrd_modelfactory import page_from_image
from ocrd_models.ocrd_page import BaselineType, CoordsType, PageType, TextLineType, TextRegionType, to_xml
from ocrd_utils import MIMETYPE_PAGE, points_from_polygon
from PIL import Image, ImageDraw

Tool = Callable[[Image.Image, PageType], float | None]  # may tell its own time


def kraken() -> Tool:
    import torch
    from kraken.configs import SegmentationInferenceConfig
    from kraken.tasks import SegmentationTaskModel

    torch.set_num_threads(1)
    model, config = SegmentationTaskModel.load_model(), SegmentationInferenceConfig()

    def segment(image: Image.Image, page: PageType) -> None:
        region = TextRegionType(id="r", Coords=CoordsType(points_from_polygon([(0, 0), (image.width, 0), image.size])))
        for n, line in enumerate(model.predict(image, config).lines):
            if line.boundary is not None:
                coords, baseline = (points_from_polygon(points) for points in (line.boundary, line.baseline))
                region.add_TextLine(
                    TextLineType(id=f"l{n}", Coords=CoordsType(coords), Baseline=BaselineType(baseline))
                )
        page.add_TextRegion(region)

    return segment


def add_lines(page: PageType, polygons: Iterable[np.ndarray]) -> None:
    size = page.imageWidth, page.imageHeight
    region = TextRegionType(id="r", Coords=CoordsType(points_from_polygon([(0, 0), (size[0], 0), size, (0, size[1])])))
    for n, polygon in enumerate(polygons):
        region.add_TextLine(TextLineType(id=f"l{n}", Coords=CoordsType(points_from_polygon(polygon.clip(0, size)))))
    page.add_TextRegion(region)


def warmed(detect: Callable[[np.ndarray], Iterable[np.ndarray]]) -> Tool:
    """After one call that loads its models, and without the time that it takes to write PAGE."""
    sample = Image.new("RGB", (600, 300), "white")
    ImageDraw.Draw(sample).multiline_text((30, 30), "Two lines of text\nto load the models", "black", font_size=40)
    detect(np.asarray(sample))

    def tool(image: Image.Image, page: PageType) -> float:
        pixels, start = np.asarray(image.convert("RGB")), time.perf_counter()
        polygons, seconds = detect(pixels), time.perf_counter() - start
        add_lines(page, polygons)
        return seconds

    return tool


def rapidocr() -> Tool:
    from rapidocr import RapidOCR

    threads = {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    engine = RapidOCR(params={"Global.use_cls": False, "Global.use_rec": False, **threads})
    return warmed(lambda pixels: [] if (boxes := getattr(engine(pixels[..., ::-1]), "boxes", None)) is None else boxes)


def segment_lines() -> Tool:
    import ocrd_tfskew

    return warmed(lambda pixels: [line.polygon for line in ocrd_tfskew.segment_lines(pixels).lines])


def on_grey(estimate: Callable[[np.ndarray], float | None]) -> Tool:
    return lambda image, page: setattr(page, "orientation", estimate(np.asarray(image.convert("L"))))


def jdeskew() -> Tool:
    from jdeskew.estimator import get_angle

    return on_grey(lambda grey: -float(get_angle(grey, angle_max=45)))


def deskew() -> Tool:
    from deskew import determine_skew

    return on_grey(lambda grey: None if (angle := determine_skew(grey)) is None else -float(angle))


def tfskew() -> Tool:
    from ocrd_tfskew import estimate_skew

    return on_grey(lambda grey: estimate_skew(grey).angle)


def main() -> None:
    import cv2

    tools = {tool.__name__: tool for tool in (kraken, rapidocr, segment_lines, jdeskew, deskew, tfskew)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", choices=tools)
    parser.add_argument("times", type=Path)
    parser.add_argument("-I", required=True)
    parser.add_argument("-O", required=True)
    args = parser.parse_args()
    cv2.setNumThreads(1)
    tool, workspace = tools[args.tool](), Resolver().workspace_from_url("mets.xml")
    for file in workspace.mets.find_all_files(fileGrp=args.I):
        document, image, name = page_from_image(file), Image.open(file.local_filename), f"{args.O}_{file.pageId}"
        image.load()
        start = time.perf_counter()
        seconds = tool(image, document.get_Page())
        with args.times.open("a") as times:
            print(seconds or time.perf_counter() - start, file=times)
        workspace.add_file(
            args.O,
            file_id=name,
            page_id=file.pageId,
            mimetype=MIMETYPE_PAGE,
            local_filename=f"{args.O}/{name}.xml",
            content=to_xml(document),
        )
    workspace.save_mets()


if __name__ == "__main__":
    main()
