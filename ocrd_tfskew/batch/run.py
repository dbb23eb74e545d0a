"""`tfskew PATH... -o DIR`: every page through the three steps, into a workspace."""

import logging
import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import Any

from tqdm import tqdm
from tqdm.contrib.logging import logging_redirect_tqdm

from ocrd_tfskew.batch.exports import link_images_for_kraken, write_table
from ocrd_tfskew.batch.page_job import LOGGER, Job, Settings, do_page
from ocrd_tfskew.batch.workers import in_order
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.model_files import check_models
from ocrd_tfskew.report.index import write_index
from ocrd_tfskew.report.summary import upgraded
from ocrd_tfskew.workspace.folders import claimed
from ocrd_tfskew.workspace.ledger import Ledger, Record
from ocrd_tfskew.workspace.mets import MetsFile
from ocrd_tfskew.workspace.sources import Source, find_sources, printable

_SAVING_SHARE = 0.02  # of the time, however long the METS file grows


def run(args: Namespace) -> int:
    sources, errors = find_sources(args.paths, args.output)
    for error in errors:
        _complain(error)
    if not sources:
        return 1
    check_models(vars(args))
    with claimed(args.output):
        return process(sources, errors, args)


def process(sources: list[Source], errors: list[InputError], args: Namespace) -> int:
    """Do the pages that the claimed output folder does not hold yet. Returns the exit status."""
    folder, ledger, mets = args.output, Ledger(args.output), MetsFile(args.output)
    settings = Settings(**{field.name: getattr(args, field.name) for field in fields(Settings)})
    exports = ("lines",) * args.line_images + ("alto",) * args.alto
    jobs = [
        Job(s, name, folder, settings, exports, ledger.record(name))
        for s, name in zip(sources, ledger.enter(sources), strict=True)
    ]
    waiting = [job for job in jobs if not (record := job.reusable()) or job.missing_exports(record)]
    order, next_save = ledger.page_order(), 0.0
    for record in _records(ledger, order):
        mets.add(record)
    mets.save(order)
    link_images_for_kraken(folder)
    LOGGER.setLevel(logging.WARNING)
    LOGGER.propagate = False
    # Forking while the progress bar's watchdog thread starts up can leave a worker stuck in the dynamic loader.
    tqdm.monitor_interval = 0
    outcomes = in_order(_attempt, waiting, args.jobs)
    try:
        with logging_redirect_tqdm([LOGGER]):
            for outcome in tqdm(outcomes, total=len(jobs), initial=len(jobs) - len(waiting), unit="page"):
                if isinstance(outcome, InputError):
                    errors.append(outcome)
                    _complain(outcome)
                    continue
                mets.add(outcome)
                if (start := time.monotonic()) > next_save:
                    mets.save(order)
                    next_save = start + (time.monotonic() - start) / _SAVING_SHARE
                ledger.keep(outcome)
    finally:
        mets.save(order)
    summaries = [upgraded(record.summary) for record in _records(ledger, order)]
    failures = [(printable(error.args[0]), printable(error.args[1])) for error in errors]
    write_table(folder / "pages.csv", summaries, failures)
    index = write_index(folder / "report", printable(folder.resolve().name), summaries, failures)
    print(_closing_line(summaries, len(errors), index))
    return 1 if errors else 0


def _records(ledger: Ledger, order: list[str]) -> Iterator[Record]:
    return (record for page_id in order if (record := ledger.record(page_id)))


def _attempt(job: Job) -> Record | InputError:
    try:
        return do_page(job)
    except InputError as error:
        return error
    except OSError:
        raise  # a full disk will not spare the next page
    except Exception as error:  # noqa: BLE001 (one page must not end a run of a million)
        return InputError(job.source.name, f"could not be processed ({type(error).__name__}: {error})")


def _complain(error: InputError) -> None:
    tqdm.write(f"tfskew: {printable(str(error))}", file=sys.stderr)


def _closing_line(summaries: list[dict[str, Any]], failed: int, index: Path) -> str:
    lines, doubtful = sum(s["lines"] for s in summaries), sum(bool(s["doubts"]) for s in summaries)
    counts = f"Pages: {len(summaries)}, lines: {lines}, doubtful: {doubtful}, failed: {failed}"
    return f"{counts}. Report: {printable(str(index))}"
