"""The manual's commands run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

from brickwall_gui.cli import main
from brickwall_gui.wall.bonding.patterns import builtin_patterns

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def commands(page):
    return re.findall(r"^ *(?:brickwall|\./run) ((?:new|export|tiling|solve) .*)$", text(page), re.MULTILINE)


@pytest.mark.parametrize("page", sorted(filter(commands, PAGES)))
def test_commands_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for line in commands(page):
        command, _, target = line.partition(" > ")
        assert main(shlex.split(command, comments=True)) == 0, line
        output = capsys.readouterr().out
        if target:
            Path(target).write_text(output)


@pytest.mark.parametrize("page", sorted(PAGES))
def test_links_lead_to_files(page):
    targets = re.findall(r"]\((?!https?:)([^)#]+)", text(page))
    assert [target for target in targets if not (PAGES[page].parent / target).exists()] == []


def test_every_pattern_is_named_and_repeats_within_twelve_cells():
    for name, pattern in builtin_patterns().items():
        assert f"`{name}`" in text("command-line.md")
        assert 12 % len(pattern.horizontal) == 12 % len(pattern.horizontal[0]) == 0
