"""Log messages that name their page."""

from collections.abc import MutableMapping
from logging import Logger, LoggerAdapter
from typing import Any


class PageLog(LoggerAdapter):  # type: ignore[type-arg]
    def __init__(self, logger: Logger, page: str) -> None:
        super().__init__(logger)
        self._page = page

    def process(self, msg: Any, kwargs: MutableMapping[str, Any]) -> tuple[Any, MutableMapping[str, Any]]:
        return f"{self._page}: {msg}", kwargs
