"""`tfskew demo`"""

import io
import sys
from argparse import Namespace

from ocrd_tfskew.batch.run import process
from ocrd_tfskew.files import write_whole
from ocrd_tfskew.model_files import check_models
from ocrd_tfskew.rendering.demo import arabic_face, demo_pages
from ocrd_tfskew.workspace.folders import claimed
from ocrd_tfskew.workspace.sources import Source


def run(args: Namespace) -> int:
    if arabic_face(30) is None:
        print(
            "tfskew: no Arabic font or no FriBiDi library was found, so the pages are in Latin script", file=sys.stderr
        )
    check_models(vars(args))
    with claimed(args.output):
        sources = []
        for name, image in demo_pages().items():
            sources.append(Source(args.output / "demo-pages" / name))
            if not sources[-1].path.exists():
                image.save(content := io.BytesIO(), "PNG", dpi=(200, 200))
                write_whole(sources[-1].path, content.getvalue())
        return process(sources, [], args)
