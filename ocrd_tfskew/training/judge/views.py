"""Training pages as the judge may meet them: turned, trimmed, beside a facing page, or showing through."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.ink.extract import GROUND_STEP
from ocrd_tfskew.labels import ARABIC, HANDWRITTEN, MARGINALIA, PARAGRAPH, PRINTED, TYPEWRITTEN
from ocrd_tfskew.training.judge.additions import ADDITIONS
from ocrd_tfskew.training.judge.capitals import with_capitals_set_off
from ocrd_tfskew.training.judge.framing import doubled, moved_page, window
from ocrd_tfskew.training.judge.furniture import with_furniture_closer
from ocrd_tfskew.training.judge.inlays import with_headpiece, with_ledger, with_staves
from ocrd_tfskew.training.judge.marks import (
    left_blank,
    with_clutter,
    with_lone_letters,
    with_lone_marks,
    with_paler_lines,
)
from ocrd_tfskew.training.judge.notes import (
    with_gloss_round_a_corner,
    with_insertions,
    with_note_up_the_margin,
    with_notes_in_rows,
    with_other_hand,
)
from ocrd_tfskew.training.judge.typesetting import hanging, in_columns, loosened, parted, ragged, with_river
from ocrd_tfskew.training.pages import PageSet, TrainingPage
from ocrd_tfskew.training.soiling import soiled
from ocrd_tfskew.training.wear import binarised, coarsened, dithered, faded, grainy, in_shadow, out_of_focus, scratched

Change = Callable[[Generator, TrainingPage], TrainingPage]  # each decides by chance whether it changes anything

_GHOST_SHARE = 0.045
_LEFT_BLANK_SHARE = 0.05
_OPENING_SHARE = 0.06  # of upright pages
_SHADED_SHARE = 0.06
_SPOILT_SHARE = 0.38
_BINARISED_SHARE = 0.08
_CAPTION_BAND = 0.01  # of the page
_SPOILERS = (*[faded, out_of_focus] * 2, coarsened, grainy, dithered, scratched, *[soiled] * 8)
_TRIMMED_SHARE = 0.05  # and four times that of pages with notes, which must not pass for stubs
_ADDITION_SHARE = 0.5
_PARTED_SHARE = {True: 0.6, False: 0.14}  # of plain pages in Arabic type, whose verse is often set so, and of others
_RAGGED_SHARE = 0.2
_CROWDED_SHARE = 0.5
_LOOSE_SHARE: dict[str | None, float] = {TYPEWRITTEN: 0.3, PRINTED: 0.12, HANDWRITTEN: 0.05}
_RIVER_SHARE = 0.2  # of plain printed pages, and of other typescript
_HANGING_SHARE = 0.35  # of typescript
_ANNOTATED_SHARE = {True: 0.35, False: 0.13}  # of handwritten pages, and of others
_IN_ROWS_SHARE = 0.22
_INSERTED_SHARE = 0.2
_UP_THE_MARGIN_SHARE = 0.1
_CORNERED_SHARE = 0.3  # of Arabic hands
_IN_COLUMNS_SHARE = 0.25  # of hands other than Arabic, whose verse is one line across its gap
_SET_OFF_SHARE = 0.15  # of such hands too
_INLAID_SHARE = 0.15
_MARKED_SHARE = 0.25
_CLUTTERED_SHARE = 0.22
_PALER_SHARE = 0.1
_UNWARPED_SHARE = 0.4  # of the changed pages


class Views:
    """About `count` pages by the sets' weights, shuffled, each made when asked for. One that comes again is warped."""

    def __init__(self, sets: list[PageSet], count: int, changes: Sequence[Change] = ()) -> None:
        labelled = [(pages, s.weight) for s in sets if (pages := [page for page in s.pages if page.lines])]
        rng, plan = np.random.default_rng(0), []
        for pages, weight in labelled:
            order, share = rng.permutation(len(pages)), weight / sum(weight for _, weight in labelled)
            plan += [(pages[order[n % len(pages)]], n >= len(pages)) for n in range(max(round(count * share), 1))]
        self._plan, self._changes = [plan[n] for n in rng.permutation(len(plan))], changes

    @property
    def originals(self) -> list[TrainingPage]:
        return [page for page, _ in self._plan]

    def __len__(self) -> int:
        return len(self._plan)

    def __getitem__(self, number: int) -> TrainingPage:
        (page, again), rng = self._plan[number], np.random.default_rng([0, number])
        view = page
        for change in self._changes:
            view = change(rng, view) if view.lines else view
        warp = again if view is page else rng.random() > _UNWARPED_SHARE
        return _warped(rng, view) if warp else view


def accidents(sets: list[PageSet]) -> list[Change]:
    """What may befall any page, whatever its editor takes for a line."""
    hands = _hands(sets)
    written_in: list[Change] = [partial(_annotated, hands), partial(_marked, hands)]
    worn = [_left_blank_by_chance, _spoilt_by_chance, _shaded, _showing_through]
    return [*written_in, _binarised_by_chance, _reframed_or_added_to, *worn]


def clutter() -> list[Change]:
    """What gives the finder many short lines. No false one is writing, as a facing page or a caption would be."""
    strewn: list[Change] = [partial(with_lone_letters, count=25), partial(with_clutter, count=40)]
    return [inlaid_by_chance, *strewn, _binarised_by_chance, _spoilt_by_chance]


def typeset_otherwise(rng: Generator, page: TrainingPage) -> TrainingPage:
    """Teaches that a channel down the text ends its lines and wide or aligned spaces do not. Editors may differ."""
    page = ragged(rng, page) if rng.random() < _RAGGED_SHARE else page
    page = loosened(rng, page) if rng.random() < _LOOSE_SHARE.get(page.lines[0].production, 0) else page
    page = with_furniture_closer(rng, page) if rng.random() < _CROWDED_SHARE else page
    if _may_have_columns(page):
        page = with_capitals_set_off(rng, page) if rng.random() < _SET_OFF_SHARE else page
        return in_columns(rng, page) if rng.random() < _IN_COLUMNS_SHARE else page
    if page.lines[0].production == TYPEWRITTEN:
        if rng.random() < _HANGING_SHARE:
            return hanging(rng, page)
    elif not _is_plain_print(page):
        return page
    elif rng.random() < _PARTED_SHARE[page.lines[0].script == ARABIC]:
        return parted(rng, page)
    return with_river(rng, page) if rng.random() < _RIVER_SHARE else page


def inlaid_by_chance(rng: Generator, page: TrainingPage) -> TrainingPage:
    return _inlaid(rng, page) if rng.random() < _INLAID_SHARE else page


def reworked(sets: list[PageSet], count: int) -> list[TrainingPage]:
    """At most so many pages with an inlay, a new gutter, notes or capitals set off, for the finder."""
    views, rng, hands, pages = Views(sets, count), np.random.default_rng(0), _hands(sets), []
    for page in views.originals:
        kind = rng.random()
        if kind < 0.35:
            noted = with_notes_in_rows(rng, page) if page.lines[0].production == PRINTED else page
            changed = with_lone_marks(rng, noted, hands, 50)
        elif kind < 0.8 and _may_have_columns(page):
            changed = (in_columns if kind < 0.6 else with_capitals_set_off)(rng, page)
        else:
            changed = _inlaid(rng, page)
        pages += [changed] * (changed is not page)
    return pages


def _hands(sets: list[PageSet]) -> list[TrainingPage]:
    return [page for pages in sets for page in pages.pages if page.lines and page.production == HANDWRITTEN]


def _marked(hands: list[TrainingPage], rng: Generator, page: TrainingPage) -> TrainingPage:
    page = with_paler_lines(rng, page) if rng.random() < _PALER_SHARE else page
    page = with_lone_letters(rng, page, int(rng.integers(2, 10))) if rng.random() < _CLUTTERED_SHARE else page
    page = with_clutter(rng, page, int(rng.integers(4, 16))) if rng.random() < _CLUTTERED_SHARE else page
    return with_lone_marks(rng, page, hands, int(rng.integers(2, 7))) if rng.random() < _MARKED_SHARE else page


def _inlaid(rng: Generator, page: TrainingPage) -> TrainingPage:
    usual = with_headpiece if page.lines[0].production == PRINTED else with_ledger
    return (with_staves, with_ledger, usual, usual)[rng.integers(4)](rng, page)


def _may_have_columns(page: TrainingPage) -> bool:
    return page.production == HANDWRITTEN and page.script != ARABIC


def _annotated(hands: list[TrainingPage], rng: Generator, page: TrainingPage) -> TrainingPage:
    by_hand = page.production == HANDWRITTEN
    if by_hand and page.script == ARABIC and rng.random() < _CORNERED_SHARE:
        page = with_gloss_round_a_corner(rng, page)
    if rng.random() < _IN_ROWS_SHARE and page.lines[0].production != TYPEWRITTEN:  # a typewriter has one size
        page = with_notes_in_rows(rng, page)
    page = with_insertions(rng, page) if rng.random() < _INSERTED_SHARE else page
    page = with_note_up_the_margin(rng, page) if rng.random() < _UP_THE_MARGIN_SHARE else page
    if not hands or rng.random() > _ANNOTATED_SHARE[by_hand]:
        return page
    return with_other_hand(rng, page, page if by_hand and rng.random() < 0.4 else hands[rng.integers(len(hands))])


def _reframed_or_added_to(rng: Generator, page: TrainingPage) -> TrainingPage:
    if rng.random() < _OPENING_SHARE and len(page.darkness) > page.darkness.shape[1]:
        return doubled(page, int(rng.integers(5)))
    if rng.random() < _TRIMMED_SHARE * (1 + 3 * any(line.role == MARGINALIA for line in page.lines)):
        return _trimmed(rng, page)
    return ADDITIONS[rng.integers(len(ADDITIONS))](rng, page) if rng.random() < _ADDITION_SHARE else page


def spoilt(rng: Generator, page: TrainingPage) -> TrainingPage:
    """Faded in patches, out of focus, coarsely scanned, grainy, scratched, or on soiled paper."""
    spoil = _SPOILERS[rng.integers(len(_SPOILERS))]
    return replace(page, ink=replace(page.ink, darkness=spoil(rng, page.darkness, page.ink.text_height)))


def _spoilt_by_chance(rng: Generator, page: TrainingPage) -> TrainingPage:
    return spoilt(rng, page) if rng.random() < _SPOILT_SHARE else page


def _binarised_by_chance(rng: Generator, page: TrainingPage) -> TrainingPage:
    """Not with a library's caption, which only its even ground tells from a note."""
    chosen = rng.random() < _BINARISED_SHARE and page.ink.even_ground.mean() < _CAPTION_BAND
    return replace(page, ink=binarised(rng, page.ink)) if chosen else page


def _left_blank_by_chance(rng: Generator, page: TrainingPage) -> TrainingPage:
    return left_blank(rng, page) if rng.random() < _LEFT_BLANK_SHARE else page


def _shaded(rng: Generator, page: TrainingPage) -> TrainingPage:
    return replace(page, ink=in_shadow(rng, page.ink)) if rng.random() < _SHADED_SHARE else page


def _showing_through(rng: Generator, page: TrainingPage) -> TrainingPage:
    return _ghost(rng, page) if rng.random() < _GHOST_SHARE else page


def _is_plain_print(page: TrainingPage) -> bool:
    return np.mean([line.production == PRINTED and line.role in (PARAGRAPH, None) for line in page.lines]).item() > 0.6


def _warped(rng: Generator, page: TrainingPage) -> TrainingPage:
    angle, stretch = rng.uniform(-180, 180) if rng.random() < 0.5 else rng.normal(0, 1.5), np.exp(rng.normal(0, 0.1))
    matrix = axes(angle) @ np.diag([stretch, 1 / stretch])
    corners = np.array([(0, 0), (1, 0), (0, 1), (1, 1)]) * page.darkness.shape[::-1] @ matrix.T
    origin, size = corners.min(axis=0), np.ptp(corners, axis=0).astype(int) + 1

    def moved(points: Points) -> Points:
        return points @ matrix.T - origin

    darkness = cv2.warpAffine(page.darkness, np.column_stack([matrix, -origin]), size.tolist())
    ground = page.ink.ground
    rim = float(np.median(np.concatenate([ground[0], ground[-1], ground[:, 0], ground[:, -1]])))
    small = np.column_stack([matrix, -origin / GROUND_STEP])
    ground = cv2.warpAffine(ground, small, (size // GROUND_STEP + 1).tolist(), borderValue=rim)
    ink = replace(page.ink, darkness=cv2.convertScaleAbs(darkness, alpha=rng.uniform(0.7, 1.15)), ground=ground)
    return moved_page(page, ink, moved, 1 / stretch)


def _trimmed(rng: Generator, page: TrainingPage) -> TrainingPage:
    """Cut down to its writing, as a binder or a cropping step leaves it."""
    lines = Bundle.of([line.centre for line in page.lines])
    margins = np.median(lines.heights) * np.array([rng.uniform(-0.2, 1), rng.uniform(0.6, 3)])
    return window(page, lines.points.min(axis=0) - margins, lines.points.max(axis=0) + margins)


def _ghost(rng: Generator, page: TrainingPage) -> TrainingPage:
    """A blank page with this one on its back."""
    back = cv2.GaussianBlur(page.darkness[:, ::-1], (0, 0), page.ink.text_height * rng.uniform(0.015, 0.07))
    ink = replace(
        page.ink, darkness=cv2.convertScaleAbs(back, alpha=rng.uniform(0.45, 1)), ground=page.ink.ground[:, ::-1].copy()
    )
    return TrainingPage(ink, [])
