"""The two convolutional networks and their losses.

They have no normalisation layers, so a model file holds all that is needed to go on training.
"""

from itertools import pairwise

import torch
from torch import Tensor, nn
from torch.nn import functional

from ocrd_tfskew.finders.maps import MAP_COUNT
from ocrd_tfskew.strips.reading import OUTPUT_COUNT
from ocrd_tfskew.training.strip_samples import ANY_SCRIPT

_Size = int | tuple[int, int]


class _Conv(nn.Conv2d):
    def __init__(self, inputs: int, outputs: int, size: _Size = 3, stride: int = 1, padding: _Size = 1) -> None:
        super().__init__(inputs, outputs, size, stride, padding)
        nn.init.kaiming_normal_(self.weight)

    def forward(self, x: Tensor) -> Tensor:
        return functional.relu(super().forward(x), inplace=True)


class _Residual(nn.Conv2d):
    def __init__(self, width: int, size: _Size = 3, padding: _Size = 1, dilation: int = 1) -> None:
        super().__init__(width, width, size, padding=padding, dilation=dilation)
        nn.init.normal_(self.weight, std=0.1 / self.weight[0].numel() ** 0.5)

    def forward(self, x: Tensor) -> Tensor:
        return x + functional.relu(super().forward(x), inplace=True)


class LineNet(nn.Module):
    """A U-Net that gives the maps of `LineMaps` at half size."""

    def __init__(self) -> None:
        super().__init__()
        widths = (16, 32, 64, 96, 96)
        self.stem = _Conv(1, widths[0], 4, 2)
        self.down = nn.ModuleList(
            nn.Sequential(_Conv(a, b, stride=2), *(_Residual(b) for _ in range(depth)))
            for a, b, depth in zip(widths, widths[1:], (1, 2, 2, 2), strict=False)
        )
        self.narrow = nn.ModuleList(nn.Conv2d(b, a, 1) for a, b in pairwise(widths[1:]))
        self.up = nn.ModuleList(
            nn.Sequential(_Conv(width, width), *(_Residual(width) for _ in range(depth)))
            for width, depth in zip(widths[1:], (0, 1, 0), strict=False)
        )
        # These see a gap go on down a column, which one line alone does not show.
        self.context = nn.ModuleList(_Residual(96, padding=2, dilation=2) for _ in range(2))
        # The last doubling is by rearranging channels: convolutions at half size would cost more than all the rest.
        self.head = nn.Conv2d(widths[1], MAP_COUNT * 4, 3, padding=1)
        nn.init.constant_(self.head.bias, -2)

    def forward(self, x: Tensor) -> Tensor:
        x, skips = self.stem(x), []
        for down in self.down:
            x = down(x)
            skips.append(x)
        for level in (2, 1, 0):
            x = self.context[level - 1](x) if level else x
            x = self.up[level](skips[level] + functional.interpolate(self.narrow[level](x), scale_factor=2.0))
        return functional.pixel_shuffle(self.head(x), 2)

    def layers_of_format_1(self) -> list[nn.Module]:
        """In the order in which they run."""
        upwards = [layer for level in (2, 1, 0) for layer in (self.narrow[level], *self.up[level])]
        return [self.stem, *(layer for down in self.down for layer in down), *upwards, self.head]


def line_loss(maps: Tensor, targets: Tensor) -> Tensor:
    """Targets: one for each map, then the weights of lines, of the gloss map and of the initial map."""
    ridge, weight = targets[:, 0], targets[:, MAP_COUNT]
    entropy = functional.binary_cross_entropy_with_logits(maps[:, :2], targets[:, :2], reduction="none")
    found = torch.sigmoid(maps[:, 0])
    overlap = (2 * (found * ridge * weight).sum() + 1) / (((found**2 + ridge**2) * weight).sum() + 1)
    errors = functional.smooth_l1_loss(maps[:, 2:5], targets[:, 2:5], reduction="none", beta=0.1).sum(dim=1)
    on_ridge = ridge * weight
    kinds = functional.binary_cross_entropy_with_logits(
        maps[:, 5:], targets[:, 5:MAP_COUNT], targets[:, MAP_COUNT + 1 :]
    )
    shape = (errors * on_ridge).sum() / (on_ridge.sum() + 1)
    return 2 * (entropy.sum(dim=1) * weight).mean() + 1 - overlap + 0.5 * shape + 3 * kinds


class StripNet(nn.Module):
    """Reads a strip 32 pixels high, and gives the outputs that `Reading` is made from for every 8 columns."""

    def __init__(self) -> None:
        super().__init__()
        self.body = nn.Sequential(
            _Conv(1, 32, 4, 2), _Conv(32, 48, stride=2), _Residual(48), _Residual(48), _Conv(48, 96, stride=2),
            _Residual(96), _Conv(96, 160, (4, 1), padding=0), _Residual(160, (1, 5), (0, 2)),
            _Residual(160, (1, 5), (0, 2)),
        )  # fmt: skip
        self.head = nn.Conv2d(160, OUTPUT_COUNT, 1)
        nn.init.constant_(self.head.bias[7:], -2)

    def forward(self, x: Tensor) -> Tensor:
        return self.head(functional.dropout(self.body(x), 0.1, self.training))[:, :, 0]

    def layers_of_format_1(self) -> list[nn.Module]:
        return [*self.body, self.head]


def strip_loss(columns: Tensor, targets: Tensor) -> Tensor:
    """Targets, for each column: script, handwritten, upside down, typewritten, vertical, baseline offset, weight.

    NaN stands for unknown.
    """
    known, values, weight = ~targets[:, :6].isnan() * targets[:, 6:], targets[:, :6].nan_to_num(), targets[:, 6:]
    whole = (columns * weight).sum(dim=2, keepdim=True) / (weight.sum(dim=2, keepdim=True) + 1e-3)
    # Judged by column, so that short lines work, and as a whole, which is how it is used.
    losses = 0.4 * _class_losses(columns, values) + _class_losses(whole.expand_as(columns), values)
    offset = 8 * functional.smooth_l1_loss(columns[:, 6], values[:, 5], reduction="none", beta=0.03)
    losses = torch.cat([losses, offset[:, None]], dim=1)
    return ((losses * known).sum(dim=(0, 2)) / (known.sum(dim=(0, 2)) + 1)).sum()


def _class_losses(columns: Tensor, values: Tensor) -> Tensor:
    classes, odds = values[:, 0].long(), columns[:, :4]
    named = functional.cross_entropy(odds, classes.clamp(min=0), reduction="none", label_smoothing=0.01)
    text = odds[:, :-1].logsumexp(dim=1) - odds[:, -1]
    unnamed = functional.binary_cross_entropy_with_logits(text, torch.full_like(text, 0.9975), reduction="none")
    script = torch.where(classes == ANY_SCRIPT, unnamed, named)
    binary = functional.binary_cross_entropy_with_logits(
        columns[:, [4, 5, 7, 8]], 0.005 + 0.99 * values[:, 1:5], reduction="none"
    )
    return torch.cat([script[:, None], binary], dim=1)
