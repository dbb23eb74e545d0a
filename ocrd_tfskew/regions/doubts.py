"""What the analysis knows of its own mistakes."""

from dataclasses import dataclass, replace

import cv2
import numpy as np
import shapely

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.measures import CORE, FEWEST_ALIKE, FULL_LINE, SOME_TEXT, STEP, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import GROUND_STEP, INK_THRESHOLD, Ink
from ocrd_tfskew.labels import POSSIBLE
from ocrd_tfskew.lines.bands import band_of_ink, letter_band
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.judging.networks import Network
from ocrd_tfskew.odds import probability
from ocrd_tfskew.regions.breaks import broken_share
from ocrd_tfskew.regions.fading import find_fading
from ocrd_tfskew.regions.layout import Layout
from ocrd_tfskew.regions.leaf import leaf_of

NO_LINES = "writing but no lines"
UNCOVERED = "writing that no line covers"
NARROW_MARGIN = "lines kept or dropped by a narrow margin"
UNSURE_LINKS = "unsure joins and cuts"
INTRICATE = "many short lines or sizes of writing"
HARD_TO_READ = "faded or blurred writing"
MIXED = "print and handwriting together"
ROUGH_GROUND = "a rough ground that may hide writing"
TORN = "lines joined across a tear"
CROSSED = "two texts across each other"
DOUBTFUL = 0.5  # the risk from which a page is pointed at
_REASONS = {
    "uncovered": UNCOVERED,
    "narrow margin": NARROW_MARGIN,
    "faint ridges": NARROW_MARGIN,
    "links": UNSURE_LINKS,
    "short lines": INTRICATE,
    "sizes": INTRICATE,
    "mixed": MIXED,
    "faded": HARD_TO_READ,
    "illegible": HARD_TO_READ,
}
_MUCH_UNCOVERED = 0.3  # of the writing; a doubt in itself, however sure the judge is
_CLEAR = 0.8  # the finder's confidence
_MUCH_FADING, _MANY_BREAKS = 0.05, 0.1  # of the lines; likewise


@dataclass(frozen=True, eq=False)
class Uncovered:
    outlines: list[Points]  # in the ink's pixels
    letters: int  # pieces of ink
    share: float  # of the page's writing
    on_paper: Array  # for each candidate, whether it lies on the leaf
    plain: Array  # and whether it is a rejected line that is clear and dark


def letter_like(ink: Ink, height: float) -> Array:
    """For each piece of ink: not the dots of a halftone, nor the sprawling shapes of a drawing."""
    breadth = ink.components.ellipses[1]
    return ink.letters & (breadth > 1.5 * ink.components.stroke_widths) & (breadth < 2 * height)


def with_doubts(layout: Layout, ink: Ink, judged: JudgedLines, owned: Array, network: Network) -> Layout:
    """The layout with a trace of what it leaves out, and with its risk. `owned` is for each ink pixel."""
    rejected, uncovered = judged.lines.only(~judged.kept), find_uncovered(ink, judged, owned)
    risk, doubts = _weighed(ink, judged, uncovered, network) if layout.zones else _unlined(ink, judged, uncovered)
    fading = find_fading(ink, judged.lines.only(judged.kept))
    boxes = (*uncovered.outlines, *map(_box_round, fading.patches))
    outlines = tuple(np.rint(ink.to_input(box)).astype(int) for box in boxes)
    dropped = tuple(rejected.split(ink.to_input(rejected.points)))
    layout = replace(layout, uncovered=outlines, rejected=dropped, risk=risk, doubts=doubts)
    layout = doubted(layout, HARD_TO_READ, fading.share, _MUCH_FADING)
    layout = doubted(layout, UNSURE_LINKS, broken_share(judged), _MANY_BREAKS)
    layout = doubted(layout, ROUGH_GROUND) if _fills_the_middle(judged.texture) else layout
    return doubted(layout, TORN) if judged.torn else layout


def doubted(layout: Layout, reason: str, share: float = 1, much: float = 1) -> Layout:
    """With the risk of a fault, which is a doubt in itself once it has `much` of the page."""
    added = (reason,) if share >= much and reason not in layout.doubts else ()
    return replace(layout, risk=max(layout.risk, _risk_in_itself(share, much)), doubts=(*layout.doubts, *added))


def _risk_in_itself(share: float, much: float) -> float:
    return min(DOUBTFUL * float(share) / much, 1)


def _box_round(points: Points) -> Points:
    return cv2.boxPoints(cv2.minAreaRect(points.astype(np.float32)))


def _outline(contour: Points, slack: float) -> Points:
    """A box, unless that would take in much else, as it does for a note round a corner of the text."""
    box = _box_round(contour)
    shape = shapely.LineString(np.vstack([contour, contour[:1]])).buffer(slack, quad_segs=1).simplify(slack / 2)
    rim = shapely.Polygon(shape.exterior)
    return np.array(rim.exterior.coords)[:-1] if rim.area < shapely.Polygon(box).area else box


def _fills_the_middle(texture: Array | None) -> bool:
    """Then it is no bed under a leaf, and faint writing on it cannot be told from its grain."""
    if texture is None:
        return False
    return bool(texture[tuple(slice(side // 3, side - side // 3) for side in texture.shape)].mean() > 0.5)


def find_uncovered(ink: Ink, judged: JudgedLines, owned: Array) -> Uncovered:
    """Groups of letters that no line owns, and candidates that were nearly kept."""
    height = float(np.median(judged.lines.heights[judged.kept])) if judged.kept.any() else ink.text_height
    pieces, cell = ink.components, height / 2
    in_a_line, letters = pieces.mean(owned) >= 0.5, letter_like(ink, height)
    paper = leaf_of(ink, judged, pieces.centres[letters & ~in_a_line])
    writing = letters & (in_a_line | (sampled(paper, pieces.centres / GROUND_STEP) > 0))
    loose = np.flatnonzero(writing & ~in_a_line)
    x, y = (pieces.centres[loose] / cell).astype(int).T
    group = cv2.connectedComponents(_cells_near(ink, pieces.centres[loose], cell))[1][y, x]
    loose = loose[np.bincount(group)[group] > FEWEST_ALIKE]
    groups = _cells_near(ink, pieces.centres[loose], cell)
    contours = cv2.findContours(groups, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    lines, lined = judged.lines, _cells_near(ink, pieces.points[owned][::8], cell / 2)
    ground, covered = sampled(paper, lines.points / GROUND_STEP), sampled(lined, lines.points / (cell / 2) - 0.5, 0)
    left_out = ~judged.kept & (lines.mean(ground > covered) > 0.5)
    plain = _plain(ink, judged, ~judged.kept & (lines.mean(covered) < 0.5))
    if lines.lengths @ plain < lines.lengths @ judged.kept:  # or else the kept ones may be a caption, and not the leaf
        plain &= left_out
    close = lines.only(left_out & (lines.confidences > POSSIBLE) | plain)
    down = downward(close.tangents) * close.heights[close.owner, None] / 2
    bands = map(np.vstack, zip(close.split(close.points - down), close.split(close.points + down), strict=True))
    outlines = [*(_outline((contour[:, 0] + 0.5) * cell, cell) for contour in contours), *map(_box_round, bands)]
    share = float(pieces.area[loose].sum() / max(pieces.area[writing].sum(), 1))
    return Uncovered(outlines, len(loose), share, lines.mean(ground) > 0.5, plain)


def _plain(ink: Ink, judged: JudgedLines, among: Array) -> Array:
    """The clear and dark lines. Blur can make them read better in a mirror, and run their letters together."""
    plain = among & (judged.finder_confidences > _CLEAR) & (judged.lines.lengths > WORD * judged.lines.heights)
    if plain.any():
        fine = judged.lines.only(plain).resampled(CORE)
        plain[plain] = fine.mean(letter_band(ink, fine) > INK_THRESHOLD) > 0.5
    return np.asarray(plain)


def _cells_near(ink: Ink, points: Points, cell: float) -> Array:
    grid = np.zeros((np.divide(ink.darkness.shape, cell) + 1).astype(int), np.uint8)
    grid[tuple((points / cell).astype(int).T[::-1])] = 1
    return cv2.dilate(grid, np.ones((3, 3), np.uint8))


def doubt_features(ink: Ink, judged: JudgedLines, uncovered: Uncovered) -> dict[str, Array]:
    """Each rises with the share of the page's lines that may be wrong."""
    kept, writing = judged.kept, judged.lines.confidences
    sizes = np.minimum(judged.lines.lengths / judged.lines.heights, FULL_LINE)
    by_hand = judged.readings.handwritten[kept]
    shares = {
        "uncovered": uncovered.share,
        "narrow margin": np.minimum(writing, 1 - writing) @ (sizes * (kept | uncovered.on_paper)) / sizes[kept].sum(),
        "faint ridges": np.mean((1 - judged.finder_confidences[kept]) ** 2),
        "links": judged.unsure_links[kept].mean(),
        "short lines": np.mean(sizes[kept] < WORD),
        "sizes": np.log(judged.lines.heights[kept]).var(),
        "mixed": np.abs(by_hand - np.average(by_hand, weights=sizes[kept])).mean(),
        "faded": _faded_share(ink, judged.lines.only(kept)),
        "illegible": np.average(1 - judged.readings.text, weights=judged.lines.lengths * kept).clip(0),
    }
    return {name: np.sqrt([share]) for name, share in shares.items()}


def _faded_share(ink: Ink, lines: Bundle) -> float:
    """Leading dots can slip between the few rows that are sampled, but they are fully black."""
    fine = lines.resampled(CORE)
    letters, dots = (
        fine.highest_nearby(band_of_ink(ink, fine, rows).max(axis=0), round(WORD / 2 / CORE))
        for rows in (np.linspace(-CORE, CORE, 3), np.arange(-3, 4, 2) * STEP)
    )
    return float(np.mean((letters < INK_THRESHOLD) & (dots < 2 * INK_THRESHOLD)))


def _weighed(ink: Ink, judged: JudgedLines, uncovered: Uncovered, network: Network) -> tuple[float, tuple[str, ...]]:
    """The risk that the page needs correcting and, if it is high, the main reasons."""
    features = doubt_features(ink, judged, uncovered)
    risk = float(probability(network(features)[0, 0]))
    pushes = network.inputs(features)[0] * network.layers[0][:, :-1, 0].mean(axis=0)
    names = [network.names[n] for n in np.argsort(-pushes) if pushes[n] >= min(pushes.max(), pushes.max() / 2)]
    reasons = [_REASONS[name] for name in names if risk >= DOUBTFUL]
    dropped, kept = (judged.lines.lengths @ some for some in (uncovered.plain, judged.kept))
    bare = _risk_in_itself(max(uncovered.share, dropped / (dropped + kept)), _MUCH_UNCOVERED)
    return max(risk, bare), tuple(dict.fromkeys([UNCOVERED] * (bare >= DOUBTFUL) + reasons))


def _unlined(ink: Ink, judged: JudgedLines, uncovered: Uncovered) -> tuple[float, tuple[str, ...]]:
    """A blank page is no doubt, but one with writing is."""
    lines, sizes = judged.lines, judged.lines.lengths / judged.lines.heights
    written = max(uncovered.letters, sizes[lines.confidences > POSSIBLE].sum()) >= SOME_TEXT
    return (1.0, (NO_LINES,)) if written or sizes @ uncovered.plain > FULL_LINE else (0.0, ())
