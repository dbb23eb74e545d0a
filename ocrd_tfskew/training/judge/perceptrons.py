"""Training the judge's networks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional
from tqdm import tqdm

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.labels import HEADER, HEADING, INTERLINEAR, MARGINALIA, PARAGRAPH, ROLES
from ocrd_tfskew.lines.judging.networks import Features, Network
from ocrd_tfskew.training.judge.rehearsal import Excerpt

_MEMBERS = 6
_PAGES_PER_STEP = 10
_DROPOUT = 0.1
_EXCERPTS_PER_STEP = 24
_LOYALTY = 6.0  # the weight of the old answers against that of the lessons
# A page has one running head for dozens of lines of text, and the judge would else never dare to name it.
_EMPHASIS = {PARAGRAPH: 0.6, HEADING: 1.5, MARGINALIA: 1.5, INTERLINEAR: 1.5, HEADER: 5}
_ROLE_WEIGHTS = torch.tensor([_EMPHASIS.get(role, 2.0) for role in ROLES])


@dataclass(frozen=True, eq=False)
class Lesson:
    """What one page teaches."""

    features: Features
    truth: Array  # 1, 0, or NaN for unknown
    weights: Array
    neighbours: Array
    roles: Array | None = None  # (row, role): which would be right


@dataclass(frozen=True)
class Restraint:
    """Against learning the pages by heart."""

    noise: float  # standard deviations, on every feature
    decay: float


FIRM = Restraint(0.12, 0.15)
LOOSE = Restraint(0.07, 0.08)  # for many lessons with rare answers in them


def untrained(lessons: list[Lesson], width: int, depth: int) -> Network:
    names, first, rng = tuple(lessons[0].features), lessons[0], np.random.default_rng(0)
    seen = width * (1 + first.neighbours.shape[1])
    shapes = [
        (len(names), width),
        *[(seen, width)] * depth,
        (width, 1 if first.roles is None else 1 + first.roles.shape[1]),
    ]
    layers = tuple(rng.normal(0, 0.7 / a**0.5, (_MEMBERS, a + 1, b)).astype(np.float32) for a, b in shapes)
    return Network(names, *_scales(lessons, names), layers)


def with_all_features(network: Network, lessons: list[Lesson]) -> Network:
    """The same answers, from a network that reads just what these lessons offer."""
    kept = [n for n, name in enumerate(network.names) if name in lessons[0].features]
    added = tuple(name for name in lessons[0].features if name not in network.names)
    mean, spread = _scales(lessons, added) if added else (np.zeros(0), np.zeros(0))
    first = np.insert(network.layers[0][:, [*kept, -1]], [len(kept)] * len(added), 0, axis=1)
    scales = np.append(network.mean[kept], mean), np.append(network.spread[kept], spread)
    return Network((*(network.names[n] for n in kept), *added), *scales, (first, *network.layers[1:]))


def _scales(lessons: list[Lesson], names: tuple[str, ...]) -> tuple[Array, Array]:
    table = np.column_stack([np.concatenate([lesson.features[name] for lesson in lessons]) for name in names])
    return table.mean(axis=0), table.std(axis=0) + 0.02


def fitted(
    start: Network,
    lessons: list[Lesson],
    steps: int,
    rate: float,
    rehearsal: Sequence[Excerpt] = (),
    restraint: Restraint = FIRM,
) -> Network:
    """On the `rehearsal` it keeps to the answers of `start`."""
    torch.manual_seed(0)
    layers, rng = [torch.tensor(layer, requires_grad=True) for layer in start.layers], np.random.default_rng(0)
    optimiser = torch.optim.AdamW(layers, rate, weight_decay=restraint.decay, fused=True)
    inputs, rehearsed = ([torch.from_numpy(start.inputs(n.features)) for n in pages] for pages in (lessons, rehearsal))
    for step in tqdm(range(steps if lessons else 0), "judge", unit="step", mininterval=5):
        chosen = rng.integers(len(lessons), size=_PAGES_PER_STEP)
        batch = [lessons[n] for n in chosen]
        loss = _loss(_forward(layers, _noisy(inputs, chosen, restraint.noise), _neighbours(batch), _DROPOUT), batch)
        if rehearsal:
            chosen = rng.integers(len(rehearsal), size=_EXCERPTS_PER_STEP)
            seen = _noisy(rehearsed, chosen, restraint.noise), _neighbours([rehearsal[n] for n in chosen])
            old = _forward([*map(torch.from_numpy, start.layers)], *seen)
            loss = loss + _LOYALTY * _departure(_forward(layers, *seen), old)
        optimiser.param_groups[0]["lr"] = rate * min((step + 1) / 30, 1 - step / steps)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
    return Network(start.names, start.mean, start.spread, tuple(layer.detach().numpy() for layer in layers))


def _neighbours(batch: Sequence[Lesson | Excerpt]) -> Tensor:
    """Numbered through the whole batch; the row past its end stands for none."""
    starts = np.cumsum([0] + [len(page.neighbours) for page in batch])
    shifted = [np.where(n.neighbours < 0, starts[-1], n.neighbours + at) for n, at in zip(batch, starts, strict=False)]
    return torch.from_numpy(np.concatenate(shifted)).flatten()


def _noisy(inputs: list[Tensor], chosen: Array, noise: float) -> Tensor:
    rows = torch.cat([inputs[n] for n in chosen])
    return rows + noise * torch.randn(rows.shape)


def _forward(layers: list[Tensor], inputs: Tensor, neighbours: Tensor, dropout: float = 0) -> Tensor:
    """As `Network` does it, for each member."""
    x = inputs.expand(len(layers[0]), -1, -1)
    for number, layer in enumerate(layers[:-1]):
        seen = x
        if number:
            beside = functional.pad(x, (0, 0, 0, 1)).index_select(1, neighbours)
            seen = torch.cat([x, beside.reshape(*x.shape[:2], -1)], dim=2)
        y = functional.relu(torch.baddbmm(layer[:, -1:], seen, layer[:, :-1]))
        y = y * (torch.rand(y.shape[1:]) > dropout) / (1 - dropout) if dropout else y
        x = x + y if number else y
    return torch.baddbmm(layers[-1][:, -1:], x, layers[-1][:, :-1])


def _departure(odds: Tensor, old: Tensor) -> Tensor:
    """The cross entropy with the old answers, summed over the members."""
    writing = old[..., 0].sigmoid()
    losses = functional.binary_cross_entropy_with_logits(odds[..., 0], writing, reduction="none")
    losses = losses - writing * (old[..., 1:].softmax(dim=2) * odds[..., 1:].log_softmax(dim=2)).sum(dim=2)
    return losses.sum(dim=0).mean()


def _loss(odds: Tensor, batch: list[Lesson]) -> Tensor:
    truth, weights = (
        torch.from_numpy(np.concatenate(v)).float() for v in zip(*((n.truth, n.weights) for n in batch), strict=True)
    )
    wrong = functional.binary_cross_entropy_with_logits(
        odds[..., 0], truth.nan_to_num().expand(len(odds), -1), reduction="none"
    )
    losses = wrong * ~truth.isnan()
    if batch[0].roles is not None:
        allowed = torch.from_numpy(np.concatenate([lesson.roles for lesson in batch]))
        mistyped = odds[..., 1:].logsumexp(dim=2) - odds[..., 1:].masked_fill(~allowed, -1e4).logsumexp(dim=2)
        emphasis = torch.where(allowed, _ROLE_WEIGHTS, torch.inf).amin(dim=1)
        losses = losses + emphasis * mistyped
    return (losses * weights).sum() / (100 * len(batch))
