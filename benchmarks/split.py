"""Split a corpus by book into DIR/train and DIR/held-out, as folders of links.

Sets that are cut from one shared source are split by page instead. There, images of one size
are taken for the same page, and stay on one side in all sets.
"""

import argparse
import hashlib
import json
from pathlib import Path

from PIL import Image

ONE_IN = 4
SALT = 2246  # the first that leaves about a quarter of every set out


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("dir", type=Path)
    args = parser.parse_args()
    for folder in sorted(path for path in args.corpus.iterdir() if path.is_dir()):
        truths = {path: json.loads(path.read_bytes()) for path in sorted(folder.glob("*.json"))}
        one_source = len({truth["source"] for truth in truths.values()}) == 1
        for path, truth in truths.items():
            image = path.with_name(truth["image"])
            with Image.open(image) as header:
                book = "{}x{}".format(*header.size) if one_source else truth["source"]
            side = "held-out" if hashlib.sha256(f"{book}/{SALT}".encode()).digest()[0] % ONE_IN == 0 else "train"
            (args.dir / side / folder.name).mkdir(parents=True, exist_ok=True)
            for file in (path, image, path.with_suffix(".lines.png")):
                link = args.dir / side / folder.name / file.name
                if file.exists() and not link.exists():
                    link.symlink_to(file.resolve())


if __name__ == "__main__":
    main()
