"""`tfskew train`"""

from argparse import Namespace
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from tqdm import tqdm

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.labels import TYPEWRITTEN
from ocrd_tfskew.threads import use_one_thread
from ocrd_tfskew.training.classical import fit_gabor, fit_spacing
from ocrd_tfskew.training.pages import PageSet, TrainingPage, read_folder, render_pages
from ocrd_tfskew.training.self_labels import with_directions, with_found_lines

_RENDERED = "rendered"


def run(args: Namespace) -> int:
    needed = ["torch", "onnx"] * (args.model in ("lines", "strips")) + ["wordfreq"] * (args.rendered > 0)
    if missing := [name for name in needed if not find_spec(name)]:
        raise InputError(", ".join(missing), "not installed; training needs ocrd_tfskew[train]")
    if args.start and not args.start.is_file():
        raise InputError(args.start, "no such model file or checkpoint")
    use_one_thread()
    work = args.work or Path(f"{args.output}.work")
    sets = _page_sets(args, work / "cache")
    args.output.parent.mkdir(parents=True, exist_ok=True)
    if args.model == "gabor":
        fit_gabor(sets).save(args.output)
    elif args.model == "spacing":
        args.output.write_text(fit_spacing(sets), encoding="utf-8")
    else:
        from ocrd_tfskew.training.recipes import RECIPES
        from ocrd_tfskew.training.trainer import train

        recipe, sampler = RECIPES[args.model]
        recipe = replace(recipe, steps=args.steps or recipe.steps, rate=args.rate)
        train(recipe, sampler(sets), args.output, work / f"{args.output.stem}.pt", args.start)
    print(f"Wrote {args.output}")
    return 0


def _page_sets(args: Namespace, cache: Path) -> list[PageSet]:
    weights, names = dict(args.weight), [folder.resolve().name for folder in args.folders]
    for name in {*weights, *args.partial, *args.typewritten} - {*names, _RENDERED}:
        raise InputError(name, "is not the name of one of the folders")
    sets = []
    for name, folder in zip(names, args.folders, strict=True):
        pages = tqdm(read_folder(folder, cache), f"labelling {name}", unit="page")
        sets.append(PageSet([_completed(page, name, args) for page in pages], weights.get(name, 1)))
    if args.rendered > 0:
        sets.append(PageSet(render_pages(args.rendered, cache), weights.get(_RENDERED, 1)))
    if not any(page.lines for pages in sets for page in pages.pages):
        raise InputError(", ".join(map(str, args.folders)) or "--rendered", "no lines to learn from")
    return sets


def _completed(page: TrainingPage, folder: str, args: Namespace) -> TrainingPage:
    lines = [replace(n, script=n.script or args.script, production=n.production or args.production) for n in page.lines]
    if folder in args.typewritten:
        lines = [replace(line, production=TYPEWRITTEN) for line in lines]
    page = replace(page, lines=lines, partial=page.partial or folder in args.partial)
    if args.model in ("strips", "gabor"):
        page = with_found_lines(page, args.line_model)
    return with_directions(page, args.strip_model) if args.strip_model else page
