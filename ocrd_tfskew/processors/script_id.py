"""ocrd-tfskew-script-id"""

from typing import TYPE_CHECKING

from ocrd_tfskew.processors.base import StepProcessor
from ocrd_tfskew.processors.command import command_for
from ocrd_tfskew.steps.log import PageLog

if TYPE_CHECKING:
    from ocrd_tfskew.page.derived import DerivedImage
    from ocrd_tfskew.page.scan import Scan


class ScriptId(StepProcessor):
    """Write @primaryScript, @secondaryScript and @production for the page, its regions and its lines."""

    @property
    def executable(self) -> str:
        return "ocrd-tfskew-script-id"

    def step(self, scan: "Scan", log: PageLog) -> list["DerivedImage"]:
        from ocrd_tfskew.steps.script import identify

        return identify(scan, self.settings, log)


cli = command_for(ScriptId)
