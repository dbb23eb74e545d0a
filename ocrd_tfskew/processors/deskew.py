"""ocrd-tfskew-deskew"""

from typing import TYPE_CHECKING

from ocrd_tfskew.processors.base import StepProcessor
from ocrd_tfskew.processors.command import command_for
from ocrd_tfskew.steps.log import PageLog

if TYPE_CHECKING:
    from ocrd_tfskew.page.derived import DerivedImage
    from ocrd_tfskew.page.scan import Scan


class Deskew(StepProcessor):
    """Write @orientation over the full circle and an upright AlternativeImage, for the page or each region."""

    @property
    def executable(self) -> str:
        return "ocrd-tfskew-deskew"

    def step(self, scan: "Scan", log: PageLog) -> list["DerivedImage"]:
        from ocrd_tfskew.steps.deskew import deskew

        return deskew(scan, self.settings, log)


cli = command_for(Deskew)
