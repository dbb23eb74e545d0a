"""Log messages that name their page."""

from dataclasses import dataclass
from logging import Logger


@dataclass(frozen=True)
class PageLog:
    logger: Logger
    page: str

    def info(self, message: str, *values: object) -> None:
        self.logger.info(f"%s: {message}", self.page, *values)

    def warning(self, message: str, *values: object) -> None:
        self.logger.warning(f"%s: {message}", self.page, *values)
