"""For each network: how it is trained, and what it is trained on."""

from collections.abc import Callable

from ocrd_tfskew.training.line_samples import LineSampler
from ocrd_tfskew.training.networks import LineNet, StripNet, line_loss, strip_loss
from ocrd_tfskew.training.pages import PageSet
from ocrd_tfskew.training.strip_samples import StripSampler
from ocrd_tfskew.training.trainer import Recipe, Sampler

RECIPES: dict[str, tuple[Recipe, Callable[[list[PageSet]], Sampler]]] = {
    "lines": (Recipe("lines", LineNet, line_loss, batch=6, steps=30_000), LineSampler),
    "strips": (Recipe("strips", StripNet, strip_loss, batch=40, steps=14_000), StripSampler),
}
