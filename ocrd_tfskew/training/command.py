"""`tfskew train`"""

from argparse import Namespace
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from tqdm import tqdm
from tqdm.contrib.concurrent import thread_map

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.labels import HEADING, NO_TEXT, PARAGRAPH, TYPEWRITTEN
from ocrd_tfskew.lines.judging.networks import JUDGE_KEY, load_judge
from ocrd_tfskew.models.loader import FORMAT, FORMAT_KEY, ModelPath, model_file
from ocrd_tfskew.threads import usable_cores, use_one_thread
from ocrd_tfskew.training.classical import fit_gabor, fit_spacing
from ocrd_tfskew.training.judge.views import Views, accidents, clutter, inlaid_by_chance, reworked, typeset_otherwise
from ocrd_tfskew.training.pages import PageSet, TrainingPage, fingerprint, read_folder, render_pages
from ocrd_tfskew.training.self_labels import (
    short_finds,
    with_directions,
    with_false_lines,
    with_found_lines,
    with_lines_centred,
    with_omissions_freed,
)

_RENDERED = "rendered"
_JUDGE_STEPS = 2500
_REWORKED_WEIGHT = 0.3  # relative to all other pages
_CLUTTER_WEIGHT = 0.08  # likewise, for the false lines and again for the short true ones
_STEPS_PER_REWORKED_PAGE = 15
_MOST_REWORKED = 1000  # each takes some megabytes


def run(args: Namespace) -> int:
    require_extra(["torch", "onnx"] * (args.model not in ("gabor", "spacing")) + ["wordfreq"] * (args.rendered > 0))
    if args.start and not args.start.is_file():
        raise InputError(args.start, "no such model file or checkpoint")
    use_one_thread()
    work = args.work or Path(f"{args.output}.work")
    sets = page_sets(args, work / "cache")
    args.output.parent.mkdir(parents=True, exist_ok=True)
    if args.model == "gabor":
        fit_gabor(sets).save(args.output)
    elif args.model == "spacing":
        args.output.write_text(fit_spacing(sets), encoding="utf-8")
    elif args.model == "rehearsal":
        _store_rehearsal(args, sets)
    elif args.model in ("judge", "doubts"):
        _fit_judge(args, sets, work)
    else:
        from ocrd_tfskew.training.familiarity import store_familiarity
        from ocrd_tfskew.training.recipes import RECIPES
        from ocrd_tfskew.training.trainer import train

        recipe, sampler = RECIPES[args.model]
        recipe = replace(recipe, steps=args.steps or recipe.steps, rate=args.rate)
        count = min(recipe.steps // _STEPS_PER_REWORKED_PAGE, _MOST_REWORKED)
        if args.model == "lines":
            pages = reworked(sets, count)
            sets.append(PageSet(pages, _REWORKED_WEIGHT * sum(others.weight for others in sets)))
        else:
            sets = with_clutter_labelled(sets, count, args.line_model, args.strip_model, work / "cache")
        train(recipe, sampler(sets), args.output, work / f"{args.output.stem}.pt", args.start)
        if args.model == "strips":
            store_familiarity(sets, args.output)
    print(f"Wrote {args.output}")
    return 0


def require_extra(modules: list[str]) -> None:
    if missing := [name for name in modules if not find_spec(name)]:
        raise InputError(", ".join(missing), "not installed; run: pip install 'ocrd_tfskew[train]'")


def with_clutter_labelled(
    sets: list[PageSet], count: int, line_model: ModelPath, strip_model: ModelPath, cache: Path
) -> list[PageSet]:
    """The sets with the finder's false lines; and its false and its short true lines on so many cluttered copies."""
    models, views = (line_model, strip_model, cache), Views(sets, count, clutter())
    each = partial(thread_map, max_workers=usable_cores(), unit="page")

    def cluttered(number: int) -> tuple[TrainingPage, TrainingPage]:
        page = views[number]
        false = [line for line in with_false_lines(page, *models).lines if line.script == NO_TEXT]
        return replace(page, lines=false), short_finds(page, *models)

    kinds = zip(*each(cluttered, range(len(views)), desc="cluttering"), strict=True)
    labelled = [
        replace(s, pages=each(lambda p: with_false_lines(p, *models), s.pages, desc="false lines")) for s in sets
    ]
    return labelled + [PageSet([*pages], _CLUTTER_WEIGHT * sum(s.weight for s in sets)) for pages in kinds]


def _fit_judge(args: Namespace, sets: list[PageSet], work: Path) -> None:
    """Write a copy of the line model that carries a new judge, or its judge with new doubts."""
    from ocrd_tfskew.training.judge.doubts import fit_doubts
    from ocrd_tfskew.training.judge.fitting import fit_judge
    from ocrd_tfskew.training.weights import store_with

    finder, steps = model_file("lines", args.line_model), args.steps or _JUDGE_STEPS
    if args.model == "judge":
        views = Views(sets, args.pages, [typeset_otherwise, inlaid_by_chance, *accidents(sets)])
        models = finder, model_file("strips", args.strip_model), *filter(None, [args.start])
        folder = work / f"lessons-{fingerprint(sets, args.pages, *models)}"
        judge = fit_judge(views, finder, args.strip_model, steps, folder, args.start and load_judge(args.start))
    else:
        judge = replace(load_judge(finder), doubts=fit_doubts(Views(sets, args.pages), finder, args.strip_model))
    store_with(finder, args.output, {JUDGE_KEY: judge.encoded(), FORMAT_KEY: FORMAT})


def _store_rehearsal(args: Namespace, sets: list[PageSet]) -> None:
    from ocrd_tfskew.training.judge.lessons import cases_of, line_lessons, link_lessons
    from ocrd_tfskew.training.judge.rehearsal import excerpt_of, save_rehearsal
    from ocrd_tfskew.training.line_rehearsal import crops_of

    if args.rendered < 1:
        raise InputError("--rendered", "must be above 0: a rehearsal holds the pixels of rendered pages only")
    views, judge, rng = Views(sets, args.pages), load_judge(args.line_model), np.random.default_rng(0)
    cases = cases_of(views, range(len(views)), args.line_model, args.strip_model, usable_cores())
    lessons = {
        "links": link_lessons(cases),
        "lines": line_lessons(cases, judge.links, args.strip_model),
    }
    excerpts = {
        part: [excerpt_of(lesson.features, lesson.neighbours, getattr(judge, part), rng) for lesson in taught]
        for part, taught in lessons.items()
    }
    save_rehearsal(excerpts, crops_of(sets[-1].pages), args.output)


def page_sets(args: Namespace, cache: Path) -> list[PageSet]:
    weights, names = dict(args.weight), [folder.resolve().name for folder in args.folders]
    for name in {*weights, *args.partial, *args.typewritten, *args.running_text} - {*names, _RENDERED}:
        raise InputError(name, "is not the name of one of the folders")
    sets = []
    for name, folder in zip(names, args.folders, strict=True):
        pages = read_folder(folder, cache)
        headings = any(line.role == HEADING for page in pages for line in page.lines)
        labelled = (_completed(replace(page, marks_headings=headings), name, args, cache) for page in pages)
        sets.append(PageSet(list(tqdm(labelled, f"labelling {name}", len(pages), unit="page")), weights.get(name, 1)))
    if args.rendered > 0:
        rendered = render_pages(args.rendered, cache, unseen=args.model == "doubts")
        sets.append(PageSet(rendered, weights.get(_RENDERED, 1)))
    if not any(page.lines for pages in sets for page in pages.pages):
        raise InputError(", ".join(map(str, args.folders)) or "--rendered", "no lines to learn from")
    return sets


def _completed(page: TrainingPage, folder: str, args: Namespace, cache: Path) -> TrainingPage:
    lines = [
        replace(
            line,
            script=line.script or args.script,
            production=TYPEWRITTEN if folder in args.typewritten else line.production or args.production,
            role=line.role or (PARAGRAPH if folder in args.running_text else None),
        )
        for line in page.lines
    ]
    page = replace(page, lines=lines, partial=page.partial or folder in args.partial)
    if args.model in ("lines", "judge"):
        page = with_lines_centred(page, args.line_model, args.strip_model, cache)
        return with_omissions_freed(page, args.line_model, args.strip_model, cache)
    if args.model not in ("strips", "gabor"):
        return page
    page = with_found_lines(page, args.line_model)
    page = with_directions(page, args.strip_model) if args.strip_model else page
    return with_omissions_freed(page, args.line_model, args.strip_model, cache) if args.model == "strips" else page
