"""The two networks and their losses."""

from itertools import pairwise

import torch
from torch import Tensor, nn
from torch.nn import functional

from ocrd_tfskew.labels import SCRIPT_CLASSES


def _conv(
    inputs: int, outputs: int, size: int | tuple[int, int] = 3, stride: int = 1, padding: int | tuple[int, int] = 1
) -> nn.Sequential:
    conv = nn.Conv2d(inputs, outputs, size, stride, padding, bias=False)
    return nn.Sequential(conv, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class _Residual(nn.Module):
    def __init__(self, width: int, size: int | tuple[int, int] = 3, padding: int | tuple[int, int] = 1) -> None:
        super().__init__()
        self.body = _conv(width, width, size, padding=padding)

    def forward(self, x: Tensor) -> Tensor:
        return x + self.body(x)


class LineNet(nn.Module):
    """A U-Net that gives five maps at half size: ridge, line end, doubled direction (2) and log height."""

    def __init__(self) -> None:
        super().__init__()
        widths = (16, 32, 64, 96, 96)
        self.stem = _conv(1, widths[0], 4, 2)
        self.down = nn.ModuleList(
            nn.Sequential(_conv(a, b, stride=2), *(_Residual(b) for _ in range(depth)))
            for a, b, depth in zip(widths, widths[1:], (1, 2, 2, 2), strict=False)
        )
        self.narrow = nn.ModuleList(nn.Conv2d(b, a, 1) for a, b in pairwise(widths[1:]))
        self.up = nn.ModuleList(
            nn.Sequential(_conv(width, width), *(_Residual(width) for _ in range(depth)))
            for width, depth in zip(widths[1:], (0, 1, 0), strict=False)
        )
        # The last doubling is by rearranging channels: convolutions at half size would cost more than all the rest.
        self.head = nn.Sequential(nn.Conv2d(widths[1], 5 * 4, 3, padding=1), nn.PixelShuffle(2))

    def forward(self, x: Tensor) -> Tensor:
        x, skips = self.stem(x), []
        for down in self.down:
            x = down(x)
            skips.append(x)
        for skip, narrow, up in reversed(list(zip(skips, self.narrow, self.up, strict=False))):
            x = up(skip + functional.interpolate(narrow(x), scale_factor=2.0))
        return self.head(x)


def line_loss(maps: Tensor, targets: Tensor) -> Tensor:
    ridge, weight = targets[:, 0], targets[:, 5]
    entropy = functional.binary_cross_entropy_with_logits(maps[:, :2], targets[:, :2], reduction="none")
    found = torch.sigmoid(maps[:, 0])
    overlap = (2 * (found * ridge * weight).sum() + 1) / (((found**2 + ridge**2) * weight).sum() + 1)
    errors = functional.smooth_l1_loss(maps[:, 2:], targets[:, 2:5], reduction="none", beta=0.1).sum(dim=1)
    return 2 * (entropy.sum(dim=1) * weight).mean() + 1 - overlap + 0.5 * (errors * ridge).sum() / (ridge.sum() + 1)


class StripNet(nn.Module):
    """Reads a strip 32 pixels high. For every 8 columns: script (4), handwritten, upside down, baseline offset."""

    def __init__(self) -> None:
        super().__init__()
        self.body = nn.Sequential(
            _conv(1, 32, 4, 2), _conv(32, 48, stride=2), _Residual(48), _Residual(48), _conv(48, 96, stride=2),
            _Residual(96), _conv(96, 160, (4, 1), padding=0), _Residual(160, (1, 5), (0, 2)),
            _Residual(160, (1, 5), (0, 2)), nn.Dropout(0.1), nn.Conv2d(160, len(SCRIPT_CLASSES) + 3, 1),
        )  # fmt: skip

    def forward(self, x: Tensor) -> Tensor:
        return self.body(x)[:, :, 0]


def strip_loss(columns: Tensor, targets: Tensor) -> Tensor:
    """Targets, for each column: script, handwritten, upside down, baseline offset (NaN if unknown), and weight."""
    known, values, weight = ~targets[:, :4].isnan() * targets[:, 4:], targets[:, :4].nan_to_num(), targets[:, 4:]
    whole = (columns * weight).sum(dim=2, keepdim=True) / (weight.sum(dim=2, keepdim=True) + 1e-3)
    # Judged by column, so that short lines work, and as a whole, which is how it is used.
    losses = 0.4 * _class_losses(columns, values) + _class_losses(whole.expand_as(columns), values)
    offset = 8 * functional.smooth_l1_loss(columns[:, 6], values[:, 3], reduction="none", beta=0.03)
    losses = torch.cat([losses, offset[:, None]], dim=1)
    return ((losses * known).sum(dim=(0, 2)) / (known.sum(dim=(0, 2)) + 1)).sum()


def _class_losses(columns: Tensor, values: Tensor) -> Tensor:
    script = functional.cross_entropy(columns[:, :4], values[:, 0].long(), reduction="none", label_smoothing=0.01)
    binary = functional.binary_cross_entropy_with_logits(
        columns[:, 4:6], 0.005 + 0.99 * values[:, 1:3], reduction="none"
    )
    return torch.cat([script[:, None], binary], dim=1)
