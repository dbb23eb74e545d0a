"""The arguments of `tfskew`. Each command imports its work only when it runs."""

import argparse
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.tool import VERSION, parameter_specs

_OTHER_COMMANDS = """other commands, each with its own --help:
  tfskew demo        run on pages that tfskew draws itself
  tfskew report      make the HTML report for any OCR-D workspace
  tfskew evaluate    score a result against PAGE or ALTO ground truth
  tfskew adapt       teach the line model your own book, from five corrected pages
  tfskew train       train a model on a corpus of ground truth"""


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    name = words.pop(0) if words and words[0] in _COMMANDS else ""
    describe, module = _COMMANDS[name]
    parser = argparse.ArgumentParser(f"tfskew {name}".strip(), formatter_class=argparse.RawDescriptionHelpFormatter)
    describe(parser)
    args = parser.parse_intermixed_args(words)
    try:
        status: int = import_module(f"ocrd_tfskew.{module}").run(args)
    except InputError as error:
        print(f"tfskew: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"tfskew: {error.filename or 'error'}: {error.strerror or error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("tfskew: interrupted; the same command goes on from here", file=sys.stderr)
        return 130
    return status


def _process(parser: argparse.ArgumentParser) -> None:
    parser.description = "Turn scans upright, find their text lines and name their script. Leaves an OCR-D workspace."
    parser.epilog = _OTHER_COMMANDS
    parser.add_argument("--version", action="version", version=f"tfskew {VERSION}")
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="images, PDFs, or folders of them")
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="DIR", help="a new folder, or one to go on with"
    )
    _page_options(parser)


def _demo(parser: argparse.ArgumentParser) -> None:
    parser.description = "Draw three pages and process them."
    parser.add_argument(
        "-o", "--output", default=Path("tfskew-demo"), type=Path, metavar="DIR", help="default: %(default)s"
    )
    _page_options(parser)


def _page_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-j", "--jobs", type=_positive, default=1, metavar="N", help="pages to work on at once (default: 1)"
    )
    parser.add_argument("--line-images", action="store_true", help="also write each line as a straightened image")
    parser.add_argument("--alto", action="store_true", help="also write ALTO, for eScriptorium and kraken")
    parser.add_argument(
        "--lean", action="store_true", help="save disk: link the sources, and write no upright copies and no overlays"
    )
    for flag, processor, name in (
        ("--method", "deskew", "method"),
        ("--finder", "segment-lines", "finder"),
        ("--direction", "segment-lines", "direction"),
        ("--script-method", "script-id", "method"),
    ):
        spec = parameter_specs(processor)[name]
        help_text = f"one of {', '.join(spec['enum'])} (default: %(default)s)"
        parser.add_argument(flag, choices=spec["enum"], default=spec["default"], metavar="NAME", help=help_text)
    _model_options(parser, "to use")
    parser.add_argument("--gabor-references", type=Path, metavar="FILE", help="from 'tfskew train gabor'")


def _model_options(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument("--line-model", type=Path, metavar="FILE", help=f"a model from 'tfskew adapt' {purpose}")
    parser.add_argument(
        "--strip-model", type=Path, metavar="FILE", help=f"a model from 'tfskew train strips' {purpose}"
    )


def _report(parser: argparse.ArgumentParser) -> None:
    parser.description = "Make an HTML report on the PAGE files of an OCR-D workspace."
    parser.add_argument(
        "workspace", nargs="?", default=Path(), type=Path, help="its folder or METS file (default: here)"
    )
    _group_option(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="DIR", help="default: report-GROUP in the workspace")


def _evaluate(parser: argparse.ArgumentParser) -> None:
    parser.description = "Score the lines of a result against ground truth. Pages are paired by their image's name."
    parser.add_argument("result", type=Path, help="a workspace, or PAGE or ALTO: a file or a folder")
    parser.add_argument("truth", type=Path, help="PAGE or ALTO: a file or a folder")
    _group_option(parser)
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the figures here too")


def _group_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-I", "--file-grp", metavar="GROUP", help="the workspace's file group (default: the last with PAGE)"
    )


def _adapt(parser: argparse.ArgumentParser) -> None:
    parser.description = "Teach the line model a few corrected pages of your own book. Needs the 'train' extra."
    parser.add_argument("corrected", type=Path, help="PAGE or ALTO in a folder or ZIP file, or an OCR-D workspace")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE", help="the new model")
    parser.add_argument("--images", type=Path, metavar="DIR", help="the scans, if the export does not hold them")
    _group_option(parser)
    parser.add_argument("--work", type=Path, metavar="DIR", help="for checkpoints (default: FILE.work)")
    parser.add_argument("--steps", type=_positive, default=600, metavar="N", help="default: %(default)s")
    _model_options(parser, "to start from")


def _train(parser: argparse.ArgumentParser) -> None:
    parser.description = "Train a model on folders of ground truth and on rendered pages. Needs the 'train' extra."
    parser.add_argument("model", choices=("lines", "strips", "judge", "doubts", "rehearsal", "gabor", "spacing"))
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER", help="PAGE-XML or ALTO with its images")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE")
    parser.add_argument(
        "--work", type=Path, metavar="DIR", help="for prepared pages and checkpoints (default: FILE.work)"
    )
    parser.add_argument("--steps", type=_positive, metavar="N", help="default: 30000 for lines, 14000 for strips")
    parser.add_argument("--rate", type=float, default=3e-3, help="the highest learning rate (default: %(default)s)")
    parser.add_argument("--start", type=Path, metavar="FILE", help="begin with the weights of a model or a checkpoint")
    parser.add_argument("--rendered", type=int, default=700, metavar="N", help="pages to render (default: %(default)s)")
    parser.add_argument(
        "--weight",
        action="append",
        default=[],
        type=_weight,
        metavar="NAME=W",
        help="the share of a folder, or of 'rendered', in the samples (default: 1 each)",
    )
    parser.add_argument("--partial", action="append", default=[], metavar="NAME", help="a folder that omits some lines")
    parser.add_argument("--typewritten", action="append", default=[], metavar="NAME", help="a folder of typescript")
    parser.add_argument(
        "--running-text", action="append", default=[], metavar="NAME", help="a folder with no glosses or page furniture"
    )
    parser.add_argument(
        "--pages",
        type=_positive,
        default=800,
        metavar="N",
        help="for judge, doubts and rehearsal (default: %(default)s)",
    )
    parser.add_argument("--script", choices=("Arab", "Latn", "other"), help="of lines whose files do not say")
    parser.add_argument("--production", choices=("printed", "handwritten"), help="of lines whose files do not say")
    _model_options(parser, "to label what the ground truth leaves out")


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _weight(text: str) -> tuple[str, float]:
    name, _, value = text.rpartition("=")
    if not name or not value.replace(".", "", 1).isdecimal() or not float(value):
        raise argparse.ArgumentTypeError(f"{text!r} is not a name, '=' and a number above 0")
    return name, float(value)


_COMMANDS: dict[str, tuple[Callable[[argparse.ArgumentParser], None], str]] = {
    "": (_process, "batch.run"),
    "demo": (_demo, "batch.demo"),
    "report": (_report, "report.command"),
    "evaluate": (_evaluate, "evaluation.command"),
    "adapt": (_adapt, "training.adaptation.command"),
    "train": (_train, "training.command"),
}
