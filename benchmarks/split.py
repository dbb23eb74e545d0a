"""Split folders of page sets by book into DIR/train, DIR/tune and DIR/test, as folders of links.

A set with too few books for that lends every sixth page to the side that has no book of its own.
DIR/unseen holds the pages of one script.
"""

import argparse
import hashlib
import json
from pathlib import Path

from PIL import Image

NEVER_TRAINED = ("newspaper", "arabic-letters")  # they show how we do on a kind of page that no model saw
UNSEEN_SCRIPT = "Tibt"
# The weights that training starts from saw three quarters of these sets, so that quarter is all that is left.
FIRST_RELEASE = ("moc", "ahte", "glosses", "arabic-hand", "arabic-print", "latin-hand", "latin-print")
SHARED_BOOKS = ("moc", "ahte", "glosses")  # cut from the same few books; images of one size are one page
SALT = 2246
BOOKS_PER_HELD_OUT = 7
PAGES_PER_LENT = 6


def digest(book: str) -> bytes:
    return hashlib.sha256(f"{book}/{SALT}".encode()).digest()


def book_of(path: Path, truth: dict) -> str:
    if path.parent.name not in SHARED_BOOKS:
        return truth["source"]
    with Image.open(path.with_name(truth["image"])) as header:
        return "{}x{}".format(*header.size)


def sides_of_books(name: str, pages: dict[str, list[Path]], shared: list[str]) -> dict[str, str]:
    """The books that are held out, each with its side."""
    books = sorted(pages, key=digest)
    if name in FIRST_RELEASE:
        held = shared if name in SHARED_BOOKS else [book for book in books if digest(book)[0] % 4 == 0]
    elif name in NEVER_TRAINED:
        held = books
    elif len(books) < 4:
        held = sorted(books, key=lambda book: len(pages[book]))[: len(books) > 1]
    else:
        held = books[: 2 * max(round(len(books) / BOOKS_PER_HELD_OUT), 1)]
    return {book: ("test", "tune")[n % 2] for n, book in enumerate(held)}


def split_set(truths: dict[Path, dict], shared: list[str]) -> dict[Path, str]:
    name, pages = next(iter(truths)).parent.name, {}
    for path, truth in truths.items():
        pages.setdefault(book_of(path, truth), []).append(path)
    if name == "other-scripts":  # a script has one or two books here, so a whole script is held out
        return {path: "unseen" if truth["script"] == UNSEEN_SCRIPT else "train" for path, truth in truths.items()}
    held = sides_of_books(name, pages, shared)
    sides = {path: held.get(book, "train") for book, paths in pages.items() for path in paths}
    if name not in FIRST_RELEASE:
        for side in ("tune", "test"):
            if side not in sides.values():
                rest = [path for path in truths if sides[path] == "train"]
                sides |= dict.fromkeys(rest[1::PAGES_PER_LENT] or list(truths)[1::2], side)
    return sides


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", nargs="+", type=Path)
    parser.add_argument("dir", type=Path)
    args = parser.parse_args()
    folders = sorted(path for corpus in args.corpora for path in corpus.iterdir() if path.is_dir())
    sets = [{path: json.loads(path.read_bytes()) for path in sorted(folder.glob("*.json"))} for folder in folders]
    pages = [page for truths in sorted(sets, key=len) for page in truths.items()]  # small sets are dealt out first
    sizes = dict.fromkeys(book_of(*page) for page in pages if page[0].parent.name in SHARED_BOOKS)
    shared = [size for size in sizes if digest(size)[0] % 4 == 0]
    for truths in sets:
        for path, side in split_set(truths, shared).items():
            folder = args.dir / side / (UNSEEN_SCRIPT if side == "unseen" else path.parent.name)
            folder.mkdir(parents=True, exist_ok=True)
            for file in (path, path.with_name(truths[path]["image"]), path.with_suffix(".lines.png")):
                if file.exists() and not (folder / file.name).exists():
                    (folder / file.name).symlink_to(file.resolve())


if __name__ == "__main__":
    main()
