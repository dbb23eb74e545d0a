"""Our entries in @custom, which has the form `name {key:value; key:value;}` and is shared with other tools."""

import re

from ocrd_tfskew.labels import INTERLINEAR, MARGINALIA
from ocrd_tfskew.page.tree import Segment

DESKEW = "tfskewDeskew"
LINES = "tfskewLines"
BLOCKS = "tfskewBlocks"
SCRIPT = "tfskewScript"
TYPE = "tfskewType"
DOUBTS = "tfskewDoubts"
SOURCE = "tfskewSource"
STRAIGHTENED = "tfskewStraightened"


def read_note(segment: Segment, name: str) -> dict[str, str]:
    found = _pattern(name).search(segment.custom or "")
    pairs = (entry.partition(":") for entry in (found[1].split(";") if found else ()))
    return {key.strip(): value.strip() for key, colon, value in pairs if colon}


def read_number(segment: Segment, name: str, key: str) -> float | None:
    value = read_note(segment, name).get(key, "")
    return float(value) if re.fullmatch(r"-?\d+(\.\d+)?", value) else None


def role_of(region: Segment) -> str | None:
    """A region's type, with glosses between the lines told from those in the margin."""
    between = region.type_ == MARGINALIA and read_note(region, TYPE).get("interlinear") == "true"
    return INTERLINEAR if between else region.type_


def write_note(segment: Segment, name: str, **values: float | str) -> None:
    """Add one entry, or replace it in place."""
    body = " ".join(
        f"{key}:{value:.3f};" if isinstance(value, float) else f"{key}:{value};" for key, value in values.items()
    )
    entry, custom = f"{name} {{{body}}}", segment.custom or ""
    custom, replaced = _pattern(name).subn(lambda _: entry, custom)
    segment.custom = (custom if replaced else f"{custom} {entry}").strip()


def _pattern(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![\w-]){name}\s*\{{([^{{}}]*)\}}")
