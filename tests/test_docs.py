"""The manual says what the product does."""

import doctest
import json
import re
import shutil
from pathlib import Path

import pytest
from drawing import simple
from helpers import checked, command, results
from PIL import Image

from ocrd_tfskew.cli.main import main

ROOT = Path(__file__).resolve().parents[1]
README, PAGES = (ROOT / "README.md").read_text(), [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language, text=README):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def test_the_parameter_tables_are_those_of_the_tool_file():
    sections = dict(
        re.findall(r"^## (ocrd-\S+)\n(.*?)(?=^## |\Z)", (ROOT / "docs" / "parameters.md").read_text(), re.S | re.M)
    )
    tools = json.loads((ROOT / "ocrd-tool.json").read_bytes())["tools"]
    assert sections.keys() == tools.keys()
    for name, tool in tools.items():
        wanted = []
        for parameter, spec in tool["parameters"].items():
            kind = f"{spec['minimum']} to {spec['maximum']}" if "minimum" in spec else spec.get("format", spec["type"])
            values = ", ".join(f"`{value}`" for value in spec.get("enum", ())) or kind.replace("uri", "file")
            wanted.append(
                f"| `{parameter}` | {values} | `{json.dumps(spec['default']).strip(chr(34))}` | {spec['description']} |"
            )
        assert [line for line in sections[name].splitlines() if line.startswith("| `")] == wanted


@pytest.mark.parametrize("name", ["", "demo", "report", "evaluate", "adapt", "train"])
def test_every_option_is_in_the_manual(name, capsys):
    with pytest.raises(SystemExit):
        main([*name.split(), "--help"])
    manual = "".join(page.read_text() for page in PAGES)
    assert [flag for flag in re.findall(r"--[a-z][a-z-]+[a-z]", capsys.readouterr().out) if flag not in manual] == []


def test_links_and_make_targets_exist():
    targets = set(re.findall(r"^([a-z-]+):", (ROOT / "Makefile").read_text(), re.M))
    for page in PAGES:
        text = page.read_text()
        assert [link for link in re.findall(r"\]\((?!http)([^)#]+)", text) if not (page.parent / link).exists()] == []
        assert set(re.findall(r"(?:^|`)make ([a-z-]+)", text, re.M)) <= targets


def test_the_readmes_commands_run(tmp_path):
    (tmp_path / "scans").mkdir()
    Image.fromarray(simple(100).image()).save(tmp_path / "scans" / "1.png")
    # The block with `make` installs the package and runs these very tests; CI does that.
    script = "".join(block for block in blocks("sh") if "make " not in block)
    done = command(shutil.which("bash"), "-ec", script, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert len(results(tmp_path / "tfskew-demo")) == 3
    (page,) = map(checked, (tmp_path / "out").glob("OCR-D-SEG-SCRIPT/*.xml"))
    assert [line.get("primaryScript") for line in page.iter("{*}TextLine")] == ["Latn - Latin"] * 6
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path)
        example = doctest.DocTestParser().get_doctest("".join(blocks("pycon")), {}, "README", None, None)
        outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted > 3
    assert not outcome.failed
