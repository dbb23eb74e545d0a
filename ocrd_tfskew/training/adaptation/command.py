"""`tfskew adapt`"""

import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import shapely

from ocrd_tfskew.api import segment_lines
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.evaluation.scoring import Tally, compare
from ocrd_tfskew.evaluation.table import print_table
from ocrd_tfskew.geometry.polygons import repaired
from ocrd_tfskew.labels import DROP_CAPITAL
from ocrd_tfskew.lines.judging.networks import JUDGE_KEY, load_judge
from ocrd_tfskew.model_files import check_models
from ocrd_tfskew.models.loader import ModelPath, model_file
from ocrd_tfskew.page.stored_lines import StoredLine, StoredPage
from ocrd_tfskew.threads import usable_cores, use_one_thread
from ocrd_tfskew.training.adaptation.corrected import CorrectedPage, read_corrected
from ocrd_tfskew.training.command import require_extra
from ocrd_tfskew.training.judge.views import Views, accidents
from ocrd_tfskew.training.pages import PageSet, fingerprint

_ASIDE_ONE_IN = 5
_LINE_RATE = 6e-4
_LEARNT_SHARE = 0.5  # of the way to the trained weights; the rest of the way mostly makes the finder forget other books
_STEPS_PER_JUDGE_STEP = 2
_STEPS_PER_VIEW = 30
_MOST_THREADS = 4  # more do not help on so small a batch


def run(args: Namespace) -> int:
    require_extra(["torch", "onnx"])
    check_models(vars(args))
    use_one_thread()
    work = args.work or Path(f"{args.output}.work")
    pages, errors = read_corrected(args.corrected, work, args.images, args.file_grp)
    for error in errors:
        print(f"tfskew: {error}", file=sys.stderr)
    if len(pages) < 2:
        raise InputError(
            args.corrected, f"holds {len(pages)} usable pages of PAGE, ALTO or JSON; at least 2 are needed"
        )
    aside = _typical(pages)
    taught = [page for page in pages if page not in aside]
    print(f"Learning from {len(taught)} pages. Kept aside: {', '.join(page.name for page in aside)}")
    _adapt(taught, args, work)
    before, after = (_score(aside, model, args.strip_model) for model in (args.line_model, args.output))
    print_table([("before", before.figures()), ("after", after.figures())])
    if _merit(after) <= _merit(before):
        print(
            "The new model is no better on the pages kept aside. Keep the old one, or correct pages on which it errs."
        )
    print(f"Wrote {args.output}. Use it with: tfskew SCANS -o OUT --line-model {args.output}")
    return 1 if errors else 0


def _typical(pages: list[CorrectedPage]) -> list[CorrectedPage]:
    """Pages to keep aside. The emptiest would show nothing, and the fullest teaches most."""
    by_size = sorted(pages, key=lambda page: len(page.truth.lines))
    return by_size[min(_ASIDE_ONE_IN, len(pages)) // 2 :: _ASIDE_ONE_IN]


def _adapt(pages: list[CorrectedPage], args: Namespace, work: Path) -> None:
    import torch

    from ocrd_tfskew.training.judge.fitting import adapt_judge
    from ocrd_tfskew.training.judge.lessons import cases_of
    from ocrd_tfskew.training.judge.rehearsal import load_crops
    from ocrd_tfskew.training.line_rehearsal import rehearsing
    from ocrd_tfskew.training.recipes import RECIPES
    from ocrd_tfskew.training.trainer import train
    from ocrd_tfskew.training.weights import between, export, store_with

    torch.set_num_threads(threads := min(usable_cores(), _MOST_THREADS))
    sets, start = [PageSet([corrected.page for corrected in pages])], model_file("lines", args.line_model)
    trained, (recipe, sampler) = work / f"lines-{fingerprint(sets, args.steps, start)}.onnx", RECIPES["lines"]
    sample = rehearsing(sampler(sets), load_crops())
    train(replace(recipe, steps=args.steps, rate=_LINE_RATE), sample, trained, trained.with_suffix(".pt"), start)
    finder = work / "finder.onnx"
    export(between(recipe.network, start, trained, _LEARNT_SHARE), recipe.kind, finder)
    views = Views(sets, max(args.steps // _STEPS_PER_VIEW, 2 * len(pages)), accidents(sets))
    # The new finder knows these pages, so the old one shows the judge what errors other pages will bring.
    cases = cases_of(views, range(0, len(views), 2), start, args.strip_model, threads)
    cases += cases_of(views, range(1, len(views), 2), finder, args.strip_model, threads)
    judge = adapt_judge(load_judge(start), cases, args.strip_model, args.steps // _STEPS_PER_JUDGE_STEP)
    store_with(finder, args.output, {JUDGE_KEY: judge.encoded()})


def _score(pages: list[CorrectedPage], line_model: ModelPath, strip_model: ModelPath) -> Tally:
    total = Tally()
    for truth in (page.truth for page in pages):
        zones = segment_lines(truth.pixels, line_model=line_model, strip_model=strip_model).zones
        free = shapely.union_all([repaired(outline) for outline in truth.free])
        found = [
            StoredLine(line.polygon, line.baseline, line.script.script, role=zone.type)
            for zone in zones
            for line in zone.lines
            if zone.type != DROP_CAPITAL and not free.contains(repaired(line.polygon).centroid)
        ]
        result, wanted = (StoredPage(truth.image, "", (0, 0), lines) for lines in (found, truth.lines))
        total += compare(truth.pixels, result, wanted, truth.partial)
    return total


def _merit(tally: Tally) -> float:
    figures = tally.figures()
    return (figures["F"] or 0) + (figures["type"] or 0) / 2
