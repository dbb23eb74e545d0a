"""The training loop, with checkpoints."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor, nn
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn
from tqdm import tqdm

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.training.optimiser import Optimiser
from ocrd_tfskew.training.weights import export, load_weights

Sampler = Callable[[Generator], tuple[Array, Array]]

_CHECKPOINT_SECONDS = 60
_WARM_UP_STEPS = 100
_DECAYING_SHARE = 0.7  # of the steps, at the end
_AVERAGED_SHARE = 0.02  # of the steps: the model file holds a running mean of the weights, which errs less


@dataclass(frozen=True)
class Recipe:
    kind: str  # stored in the model file, so that one model cannot be taken for the other
    network: Callable[[], nn.Module]
    loss: Callable[[Tensor, Tensor], Tensor]
    batch: int
    steps: int
    rate: float = 3e-3


@contextmanager
def _without_denormals() -> Iterator[None]:
    """Gradients near zero would be computed many times as slowly."""
    torch.set_flush_denormal(True)
    try:
        yield
    finally:
        torch.set_flush_denormal(False)


@_without_denormals()
def train(recipe: Recipe, sample: Sampler, output: Path, checkpoint: Path, start: Path | None = None) -> None:
    """Train, going on from `checkpoint` if it exists, else from the weights in `start`, and write `output`."""
    torch.manual_seed(0)
    checkpoint.parent.mkdir(parents=True, exist_ok=True)
    network, done = recipe.network(), 0
    if checkpoint.exists():
        load_weights(network, checkpoint)
        done = torch.load(checkpoint)["step"]
    elif start:
        load_weights(network, start)
    network = network.to(memory_format=torch.channels_last)
    optimiser, saved, running = Optimiser(network), time.monotonic(), 0.0
    mean = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(1 - 1 / (1 + _AVERAGED_SHARE * recipe.steps)))
    progress = tqdm(range(done, recipe.steps), recipe.kind, recipe.steps, initial=done, unit="step", mininterval=5)
    for step in progress:
        rng = np.random.default_rng([step, recipe.steps])
        loss = _backward(network, recipe, [sample(rng) for _ in range(recipe.batch)])
        warm = (step - done + 1) / min(_WARM_UP_STEPS, recipe.steps / 10)
        optimiser.step(recipe.rate * min(warm, 1) * min(1, (1 - step / recipe.steps) / _DECAYING_SHARE))
        mean.update_parameters(network)
        running += (loss - running) / min(step - done + 1, 300)
        progress.set_postfix(loss=f"{running:.3f}", refresh=False)
        if time.monotonic() - saved > _CHECKPOINT_SECONDS or step + 1 == recipe.steps:
            torch.save({"network": network.state_dict(), "step": step + 1}, checkpoint.with_suffix(".saving"))
            checkpoint.with_suffix(".saving").replace(checkpoint)
            export(mean.module, recipe.kind, output)
            saved = time.monotonic()
    if not output.exists():
        export(mean.module, recipe.kind, output)


def _backward(network: nn.Module, recipe: Recipe, samples: list[tuple[Array, Array]]) -> float:
    inputs, targets = (torch.from_numpy(np.stack(part)) for part in zip(*samples, strict=True))
    with torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported()):
        outputs = network(inputs.contiguous(memory_format=torch.channels_last))
    loss = recipe.loss(outputs.float().contiguous(), targets)
    network.zero_grad()
    loss.backward()
    nn.utils.clip_grad_norm_(network.parameters(), 2.0)
    return float(loss.item())
