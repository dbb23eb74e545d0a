"""Muon (Jordan and others, 2024): momentum made orthogonal for each layer, which needs fewer steps than Adam.

torch's own version takes no convolutions, and computes in bfloat16, which most processors only emulate.
"""

import torch
from torch import Tensor, nn

_MOMENTUM = 0.92
_DECAY = 0.03  # per unit of rate
_SMALLEST_SIZE = 0.25  # so that a layer that starts near zero can grow
_ADAM_SHARE = 0.15  # of the rate, for the biases and the first and last layers
_NEWTON_SCHULZ = (3.4445, -4.7750, 2.0315)


class Optimiser:
    """Its rate is the size of a step relative to that of a layer's weights."""

    def __init__(self, network: nn.Module) -> None:
        named = dict(network.named_parameters())
        inner = {name for name, p in named.items() if p.ndim > 1 and p.shape[1] > 1 and not name.startswith("head")}
        self._weights = [p for name, p in named.items() if name in inner]
        self._momenta = [torch.zeros(len(p), p[0].numel()) for p in self._weights]
        self._adam = torch.optim.Adam([p for name, p in named.items() if name not in inner], betas=(0.9, 0.98))

    def step(self, rate: float) -> None:
        self._adam.param_groups[0]["lr"] = _ADAM_SHARE * rate
        self._adam.step()
        with torch.no_grad():
            for weight, momentum in zip(self._weights, self._momenta, strict=True):
                gradient = weight.grad.flatten(1)
                momentum.lerp_(gradient, 1 - _MOMENTUM)
                direction = _orthogonal(gradient.lerp(momentum, _MOMENTUM))
                size = max(float(weight.norm()) / len(weight) ** 0.5, _SMALLEST_SIZE)
                weight.mul_(1 - _DECAY * rate).sub_(direction.view(weight.shape), alpha=rate * size)


def _orthogonal(matrix: Tensor) -> Tensor:
    """The matrix with all its singular values moved to about 1."""
    a, b, c = _NEWTON_SCHULZ
    x = matrix / (matrix.norm() + 1e-9)
    # Iterating on the small Gram matrix spares all but two products with the wide one.
    gram, total = x @ x.T, torch.eye(len(x))
    for _ in range(4):
        factor = a * torch.eye(len(x)) + b * gram + c * gram @ gram
        gram, total = factor @ gram @ factor, factor @ total
    return total @ x
