"""`tfskew report`"""

import sys
from argparse import Namespace
from functools import partial

from tqdm import tqdm

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.page.documents import read_document
from ocrd_tfskew.page.locating import find_image
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.report.index import write_index
from ocrd_tfskew.report.page import preview_of, write_report_page
from ocrd_tfskew.workspace.folders import REPORT_STATE, claimed
from ocrd_tfskew.workspace.mets import list_pages


def run(args: Namespace) -> int:
    workspace, group, pages = list_pages(args.workspace, args.file_grp)
    folder, summaries, failures = args.output or workspace / f"report-{group}", [], []
    mets = args.workspace / "mets.xml" if args.workspace.is_dir() else args.workspace
    with claimed(folder, REPORT_STATE):
        for number, page in enumerate(tqdm(pages, unit="page"), 1):
            try:
                scan = Scan(read_document(page.path).Page, partial(find_image, page_file=page.path, mets=mets))
                label = page.label if page.label != page.page_id else f"{page.page_id}: {scan.page.imageFilename}"
                summaries.append(write_report_page(scan, preview_of(scan), folder, f"P{number:04}", label))
            except InputError as error:
                failures.append(error.args)
                tqdm.write(f"tfskew: {error}", file=sys.stderr)
        print(f"Report: {write_index(folder, group, summaries, failures)}")
    return 1 if failures else 0
