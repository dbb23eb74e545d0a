"""What ocrd-tool.json says, so that `tfskew` and the processors have the same choices and defaults."""

import json
from pathlib import Path
from typing import Any

_TOOL = json.loads((Path(__file__).parent / "ocrd-tool.json").read_bytes())
VERSION: str = _TOOL["version"]


def parameter_specs(processor: str) -> dict[str, dict[str, Any]]:
    return dict(_TOOL["tools"][f"ocrd-tfskew-{processor}"]["parameters"])


def parameters(processor: str, **chosen: Any) -> dict[str, Any]:
    return {name: spec["default"] for name, spec in parameter_specs(processor).items()} | chosen
