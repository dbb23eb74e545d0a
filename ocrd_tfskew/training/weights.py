"""A network's weights into a model file, and back."""

import copy
import pickle
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path

import onnx
import torch
from google.protobuf.message import DecodeError
from torch import Tensor, nn

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.files import write_whole
from ocrd_tfskew.models.loader import FORMAT, FORMAT_KEY, KIND_KEY

_Layer = tuple[Tensor, Tensor]  # weight and bias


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
    store_with(partial, output, {KIND_KEY: kind, FORMAT_KEY: FORMAT})
    partial.unlink()


def store_with(source: Path, output: Path, metadata: Mapping[str, str]) -> None:
    """Copy a model file, with more metadata."""
    model = onnx.load(source, format="protobuf")
    onnx.helper.set_model_props(model, {entry.key: entry.value for entry in model.metadata_props} | dict(metadata))
    write_whole(output, model.SerializeToString())


def load_weights(network: nn.Module, path: Path) -> None:
    """From a model file or a checkpoint of any format. Layers and outputs that it lacks stay as they are."""
    try:
        stored, layers = _from_checkpoint(path) if path.read_bytes()[:2] == b"PK" else _from_model(path)
        if stored.keys() >= network.state_dict().keys():
            network.load_state_dict({name: stored[name] for name in network.state_dict()})
            return
        with torch.no_grad():
            for layer, (weight, bias) in zip(network.layers_of_format_1(), layers, strict=True):
                layer.weight[len(weight) :] *= 0.1
                layer.weight[: len(weight)], layer.bias[: len(bias)] = weight, bias
    except (DecodeError, pickle.UnpicklingError, KeyError, RuntimeError, ValueError) as error:
        raise InputError(path, "holds no weights of this kind of model") from error


def between(make: Callable[[], nn.Module], first: Path, second: Path, share: float) -> nn.Module:
    """A network whose weights lie this share of the way from one file's to the other's."""
    one, other = make(), make()
    # Layers that an older file lacks then keep their trained weights.
    for network, path in ((one, second), (one, first), (other, second)):
        load_weights(network, path)
    with torch.no_grad():
        for weight, trained in zip(one.parameters(), other.parameters(), strict=True):
            weight.lerp_(trained, share)
    return one


def _from_model(path: Path) -> tuple[dict[str, Tensor], list[_Layer]]:
    graph = onnx.load(path, format="protobuf").graph
    stored = {entry.name: torch.tensor(onnx.numpy_helper.to_array(entry)) for entry in graph.initializer}
    for node in graph.node:  # the exporter stores equal tensors once
        if node.op_type == "Identity" and node.input[0] in stored:
            stored[node.output[0]] = stored[node.input[0]]
    return stored, [(stored[node.input[1]], stored[node.input[2]]) for node in graph.node if node.op_type == "Conv"]


def _from_checkpoint(path: Path) -> tuple[dict[str, Tensor], list[_Layer]]:
    stored: dict[str, Tensor] = torch.load(path)["network"]
    names = [name.removesuffix(".weight") for name, value in stored.items() if value.ndim == 4]
    upwards = [name for level in "210" for name in names if name.startswith((f"narrow.{level}", f"up.{level}"))]
    if upwards:
        names = [name for name in names[:-1] if name not in upwards] + upwards + names[-1:]
    return stored, [_with_batch_norm(stored, name) for name in names]


def _with_batch_norm(stored: dict[str, Tensor], name: str) -> _Layer:
    """Checkpoints of format 1 have a batch normalisation after most convolutions."""
    weight = stored[f"{name}.weight"]
    if f"{name}.bias" in stored:
        return weight, stored[f"{name}.bias"]
    gain, shift, mean, variance = (
        stored[f"{name[:-1]}1.{k}"] for k in ("weight", "bias", "running_mean", "running_var")
    )
    gain = gain / torch.sqrt(variance + 1e-5)
    return weight * gain[:, None, None, None], shift - mean * gain
