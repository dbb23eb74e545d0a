"""The training loop, with checkpoints, and the export to ONNX."""

import copy
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import onnx
import torch
from numpy.random import Generator
from torch import Tensor, nn
from tqdm import tqdm

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.models.loader import FORMAT, FORMAT_KEY, KIND_KEY

Sampler = Callable[[Generator], tuple[Array, Array]]

_CHECKPOINT_SECONDS = 120
_WARM_UP_STEPS = 150
_DECAYING_SHARE = 0.6  # of the steps, at the end


@dataclass(frozen=True)
class Recipe:
    kind: str  # stored in the model file, so that one model cannot be taken for the other
    network: Callable[[], nn.Module]
    loss: Callable[[Tensor, Tensor], Tensor]
    batch: int
    steps: int
    rate: float = 3e-3


def train(recipe: Recipe, sample: Sampler, output: Path, checkpoint: Path, start: Path | None = None) -> None:
    """Train, going on from `checkpoint` if it exists, else from the weights in `start`, and write `output`."""
    torch.manual_seed(0)
    checkpoint.parent.mkdir(parents=True, exist_ok=True)
    network = recipe.network().to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(network.parameters(), recipe.rate, betas=(0.9, 0.98), weight_decay=0.05, fused=True)
    done = 0
    if checkpoint.exists():
        state = torch.load(checkpoint)
        network.load_state_dict(state["network"])
        optimiser.load_state_dict(state["optimiser"])
        done = state["step"]
    elif start:
        network.load_state_dict(torch.load(start)["network"])
    saved, running = time.monotonic(), 0.0
    progress = tqdm(range(done, recipe.steps), recipe.kind, recipe.steps, initial=done, unit="step", mininterval=5)
    for step in progress:
        rng = np.random.default_rng([step, bool(start)])
        inputs, targets = (
            torch.from_numpy(np.stack(p)) for p in zip(*(sample(rng) for _ in range(recipe.batch)), strict=True)
        )
        share = min((step + 1) / _WARM_UP_STEPS, 1, (1 - step / recipe.steps) / _DECAYING_SHARE)
        optimiser.param_groups[0]["lr"] = recipe.rate * share
        with torch.autocast("cpu", torch.bfloat16, enabled=_has_bfloat16()):
            outputs = network(inputs.contiguous(memory_format=torch.channels_last))
        loss = recipe.loss(outputs.float().contiguous(), targets)
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 2.0)
        optimiser.step()
        running += (loss.item() - running) / min(step - done + 1, 200)
        progress.set_postfix(loss=f"{running:.3f}", refresh=False)
        if time.monotonic() - saved > _CHECKPOINT_SECONDS or step + 1 == recipe.steps:
            state = {"network": network.state_dict(), "optimiser": optimiser.state_dict(), "step": step + 1}
            torch.save(state, checkpoint.with_suffix(".part"))
            checkpoint.with_suffix(".part").replace(checkpoint)
            export(network, recipe.kind, output)
            saved = time.monotonic()
    export(network, recipe.kind, output)


def export(network: nn.Module, kind: str, output: Path) -> None:
    partial = output.with_suffix(".part")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # the newer exporter needs further packages
        torch.onnx.export(
            copy.deepcopy(network).eval(),
            (torch.zeros(1, 1, 32, 64),),
            str(partial),
            input_names=["ink"],
            output_names=["maps"],
            dynamic_axes={"ink": {2: "height", 3: "width"}},
            opset_version=17,
            dynamo=False,
        )
    model = onnx.load(partial, format="protobuf")
    onnx.helper.set_model_props(model, {KIND_KEY: kind, FORMAT_KEY: FORMAT})
    onnx.save(model, partial, format="protobuf")
    partial.replace(output)


def _has_bfloat16() -> bool:
    return bool(torch.cpu._is_avx512_bf16_supported())
