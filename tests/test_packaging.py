"""The package as users get it."""

import json
import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from helpers import command, lines_of, results

import ocrd_tfskew
from ocrd_tfskew.skew.scores import DEFAULT_METHOD, METHODS
from ocrd_tfskew.study import CLASSIFIERS, FINDERS

ROOT = Path(__file__).resolve().parents[1]
TOOL = json.loads((ROOT / "ocrd-tool.json").read_bytes())


def succeeds(*words, **options):
    done = command(*words, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_tool_file_is_valid_and_agrees_with_the_code():
    assert 'valid="true"' in succeeds("ocrd", "ocrd-tool", ROOT / "ocrd-tool.json", "validate")
    assert TOOL["version"] == re.search('^version = "(.*)"', (ROOT / "pyproject.toml").read_text(), re.M)[1]
    deskew, lines, script = (tool["parameters"] for tool in TOOL["tools"].values())
    assert (deskew["method"]["enum"], deskew["method"]["default"]) == (list(METHODS), DEFAULT_METHOD)
    assert (lines["finder"]["enum"], script["method"]["enum"]) == (list(FINDERS), list(CLASSIFIERS))


def test_every_public_name_is_there_and_documented():
    assert all(getattr(ocrd_tfskew, name).__doc__ for name in ocrd_tfskew.__all__)


def test_the_models_stay_under_ten_megabytes():
    assert sum(path.stat().st_size for path in (ROOT / "ocrd_tfskew" / "models").glob("*.*")) < 10_000_000


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_runs_when_installed_away_from_the_checkout(tmp_path, source):
    copy, target = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(ROOT / "ocrd_tfskew", copy / "ocrd_tfskew", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "setup.py", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, copy)
    if source == "wheel":
        succeeds(sys.executable, "-m", "build", "--outdir", tmp_path, copy)
        package = next(tmp_path.glob("*.whl"))
    else:
        for words in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "test"],
        ):
            succeeds("git", *words, cwd=copy)
        package = f"git+{copy.as_uri()}"
    succeeds(sys.executable, "-m", "pip", "install", "--no-deps", "--target", target, package)
    shutil.rmtree(copy)
    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}}
    assert succeeds(target / "bin" / "ocrd-tfskew-deskew", "--dump-module-dir", **away).startswith(str(target))
    succeeds(target / "bin" / "tfskew", "demo", **away)
    assert [len(lines_of(page)) for page in results(tmp_path / "tfskew-demo")] == [28, 12, 28]
    assert (tmp_path / "tfskew-demo" / "report" / "viewer.js").exists()


def test_the_only_pictures_in_the_project_are_those_that_its_own_code_drew():
    outside_packages = [
        *ROOT.glob("*"),
        *(p for top in ("benchmarks", "deploy", "docs") for p in (ROOT / top).rglob("*")),
    ]
    pictures = [path for path in outside_packages if path.suffix in (".jpg", ".png", ".webp", ".tif")]
    assert pictures == [ROOT / "docs/example.jpg"]
