"""ocrd-tfskew-segment-lines"""

from typing import TYPE_CHECKING

from ocrd_tfskew.processors.base import StepProcessor
from ocrd_tfskew.processors.command import command_for
from ocrd_tfskew.steps.log import PageLog

if TYPE_CHECKING:
    from ocrd_tfskew.page.derived import DerivedImage
    from ocrd_tfskew.page.scan import Scan


class SegmentLines(StepProcessor):
    """Write one TextRegion for each zone of one writing direction, with its TextLines and the reading order."""

    @property
    def executable(self) -> str:
        return "ocrd-tfskew-segment-lines"

    def step(self, scan: "Scan", log: PageLog) -> list["DerivedImage"]:
        from ocrd_tfskew.steps.segment import segment

        return segment(scan, self.settings, log)


cli = command_for(SegmentLines)
