"""The OCR-D command line of a processor."""

import codecs
import gc
import os
import re
from pathlib import Path
from typing import Any

import click
from ocrd import Processor
from ocrd.decorators import ocrd_cli_options, ocrd_cli_wrap_processor

from ocrd_tfskew.errors import InputError

_BAD_PARAMETERS = ("Invalid parameters", "Error parsing")  # how core's messages begin
_MARKS = {codecs.BOM_UTF8: "utf-8-sig", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}


def command_for(processor: type[Processor]) -> click.Command:
    @click.command()
    @ocrd_cli_options
    def command(**options: Any) -> None:
        gc.freeze()  # or the first collection spends a tenth of a second on all that core has imported
        options["parameter"] = [_without_byte_order_mark(value) for value in options["parameter"]]
        try:
            ocrd_cli_wrap_processor(processor, **options)
        except ValueError as error:
            if options["debug"] or not (isinstance(error, InputError) or str(error).startswith(_BAD_PARAMETERS)):
                raise
            raise click.ClickException(" ".join(re.sub("</?(report|error)[^>]*>", "", str(error)).split())) from error

    return command


def _without_byte_order_mark(value: str) -> str:
    """Core takes JSON text or a file's name, but cannot read a file as Windows editors save it."""
    content = Path(value).read_bytes() if os.path.isfile(value) else b""
    return next((content.decode(encoding) for mark, encoding in _MARKS.items() if content.startswith(mark)), value)
