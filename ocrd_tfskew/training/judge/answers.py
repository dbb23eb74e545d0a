"""The right answers for candidates and gaps, from a page's true lines. NaN is unknown."""

from collections.abc import Sequence

import cv2
import numpy as np
import shapely

from ocrd_tfskew.arrays import NONE, Array, Points
from ocrd_tfskew.finders.joining import Gaps
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle, dot
from ocrd_tfskew.geometry.measures import FULL_LINE, NEARLY_ALL
from ocrd_tfskew.geometry.nearest import NearestLines
from ocrd_tfskew.geometry.polygons import repaired
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.components import tally
from ocrd_tfskew.ink.extract import GROUND_STEP
from ocrd_tfskew.labels import BRIEF_ROLES, MARGINALIA, PARAGRAPH, ROLES, RUNNING_TEXT
from ocrd_tfskew.lines.upright import main_text
from ocrd_tfskew.training.pages import TrainingPage

_SMALLEST_PART = 0.2  # of a true line; a shorter candidate on it is neither right nor wrong
_WHOLE = 0.8  # of a true line and of a found one, for the two to match


class Answers:
    def __init__(self, page: TrainingPage) -> None:
        self._page, self._truth = page, Bundle.of([line.centre for line in page.lines])
        self._nearest = NearestLines(self._truth, page.darkness.shape) if page.lines else None

    def links(self, pieces: Bundle, gaps: Gaps) -> Array:
        """Whether each gap is to be closed."""
        on, size = self._under(pieces), pieces.heights[pieces.owner]
        near = np.concatenate([pieces.along < 2 * size, pieces.lengths[pieces.owner] - pieces.along < 2 * size])
        end, line = np.concatenate([2 * pieces.owner, 2 * pieces.owner + 1])[near], np.tile(on, 2)[near]
        a, b = (tally(end, line + 1, 2 * len(pieces))[1] - 1)[gaps.ends].T
        unknown = np.minimum(a, b) == NONE if self._page.partial else np.maximum(a, b) == NONE
        return np.where(unknown, np.nan, a == b)

    def lines(self, candidates: Bundle) -> tuple[Array, Array]:
        """Whether each candidate is writing, and the roles (candidate, role) that would be right for it."""
        line, share = self._matches(candidates)
        if not len(self._truth):
            return np.zeros(len(candidates)), np.ones((len(candidates), len(ROLES)), bool)
        part = share * candidates.lengths / np.maximum(self._truth.lengths[line], 1)
        mixed, void = (share > 0.25) | (part > _WHOLE), _within(self._page.void, candidates)
        writing = np.where(share > 0.5, np.where(part > _SMALLEST_PART, 1, np.nan), np.where(mixed, np.nan, 0))
        writing[void & (part > _WHOLE)] = 1  # to drop a headpiece would lose the page number in it
        unlabelled = _within(self._page.free, candidates)
        if self._page.partial:
            unlabelled |= ~void & ~self._off_the_leaf(candidates)
        return np.where(unlabelled & (writing == 0), np.nan, writing), self._roles()[line] | (writing != 1)[:, None]

    def error(self, found: Bundle) -> tuple[float, float]:
        """1 - F of these lines, and the share of the true lines that none of them touches."""
        writing, (line, share) = self.lines(found)[0], self._matches(found)
        part = share * found.lengths / np.maximum(self._truth.lengths[line], 1)
        short = np.abs(found.lengths - self._truth.lengths[line]) < found.heights
        matched = len(set(line[(share > _WHOLE) & ((part > _WHOLE) | short)]))
        counted = np.sum(~np.isnan(writing) | (share > 0.25))
        touched = len(set(self._under(found).tolist()) - {NONE})
        return 1 - 2 * matched / (counted + len(self._truth)), 1 - touched / len(self._truth)

    def _off_the_leaf(self, lines: Bundle) -> Array:
        """Whether each lies on ground as even as a library's caption band, on a page whose own paper is not."""
        even = cv2.dilate(self._page.ink.even_ground.view(np.uint8), np.ones((7, 7), np.uint8))
        own, true = (some.mean(sampled(even, some.points / GROUND_STEP)) for some in (lines, self._truth))
        return (own > NEARLY_ALL) & (true.mean() < 0.2)

    def _under(self, lines: Bundle) -> Array:
        """The true line under each point, or NONE."""
        if self._nearest is None:
            return np.full(len(lines.points), NONE)
        places = self._nearest.locate(lines.points)
        on = (np.abs(places.below) < 0.45) & (places.beyond < 0.5)
        on &= np.abs(np.log(lines.heights[lines.owner] / self._truth.heights[places.line])) < 0.9
        parallel = np.abs(dot(lines.tangents, self._truth.at(places.line, places.along)[1])) > 0.7
        short = (self._truth.lengths < 2 * self._truth.heights)[places.line]
        return np.where(on & (parallel | short), places.line, NONE)

    def _matches(self, lines: Bundle) -> tuple[Array, Array]:
        """For each line, the true line under most of it, and the share of it that lies on any."""
        on = self._under(lines)
        return tally(lines.owner[on != NONE], on[on != NONE], len(lines))[1], lines.mean(on != NONE)

    def _roles(self) -> Array:
        lines, truth = self._page.lines, self._truth
        allowed = np.array([[line.role in (role, None) for role in ROLES] for line in lines])
        # An editor's slip can put a whole paragraph into the zone of a number.
        brief = np.array([line.role in BRIEF_ROLES for line in lines])
        allowed[brief & (truth.lengths > FULL_LINE * truth.heights)] = True
        main, usual_height = main_text(truth), np.median(truth.heights)
        along, row = main.weights > 0, truth.middles @ axes(main.axis)[1]
        full = along & (truth.lengths > 0.7 * np.percentile(truth.lengths, 80))
        running = np.array([line.role == PARAGRAPH for line in lines]) & (not self._page.marks_headings)
        # Where no role is given, the long lines of a page with one direction are its running text, but for the first
        # and last, which may be a running head or a note.
        unknown = np.array([line.role is None for line in lines])
        untyped = all(line.role in (None, MARGINALIA) for line in lines)
        if untyped and truth.lengths[along & unknown].sum() > 0.8 * truth.lengths[unknown].sum():
            inner = (row > row[along].min() + usual_height) & (row < row[along].max() - usual_height)
            running = full & unknown & inner
        allowed[running] = np.isin(ROLES, RUNNING_TEXT)
        allowed[running & (truth.heights < 1.2 * usual_height) & full] = np.equal(ROLES, PARAGRAPH)
        return allowed


def _within(outlines: Sequence[Points], lines: Bundle) -> Array:
    return np.asarray(shapely.contains_xy(shapely.union_all([*map(repaired, outlines)]), *lines.middles.T))
