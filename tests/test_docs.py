"""The manual's commands run, and its links lead somewhere."""

import re
import shlex
from contextlib import suppress
from pathlib import Path

import msgspec
import pytest

from brickwall_gui.cli import main
from brickwall_gui.files import project
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.materials.material import CONTROLS, Material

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


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", text(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", sorted(PAGES))
def test_links_lead_to_files_and_headings(page):
    for target, anchor in re.findall(r"]\((?!https?:)([^)#]*)#?([^)]*)\)", text(page)):
        assert (PAGES[page].parent / target).exists()
        assert not anchor or anchor in anchors(Path(target).name or page), anchor


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    assert set(re.findall(r"\| \[.*]\(docs/(.*)\) \|", text("README.md"))) == set(PAGES) - {"README.md"}
    shown = {name for page in PAGES for name in re.findall(r"images/([^)]+)", text(page))}
    assert shown == {path.name for path in (ROOT / "docs" / "images").iterdir()}


@pytest.mark.parametrize("command", ["new", "export", "scan", "solve"])
def test_every_option_is_described(command, capsys):
    with suppress(SystemExit):
        main([command, "--help"])
    options = re.findall(r"^  (--[a-z-]+)", capsys.readouterr().out, re.MULTILINE)
    assert options and [option for option in options if option not in text("command-line.md")] == []


def test_every_material_control_is_listed_with_its_range_and_default():
    for control in CONTROLS:
        default = getattr(Material(name="Plain"), control.field)
        span = f" {control.low:g}–{control.high:g}" if control.unit else ""
        facts = re.escape(span + (f" ({default:g})" if default else ""))
        assert re.search(rf"`{control.field}`( \(\*.*?\*\))?{facts}(,| \|)", text("materials.md")), control


def stored_keys(kind):
    """Of every record that a value of this type can hold."""
    fields = getattr(kind, "fields", ())
    inner = [*(field.type for field in fields), *getattr(kind, "types", ()), *getattr(kind, "item_types", ())]
    inner += [getattr(kind, name) for name in ("type", "item_type") if hasattr(kind, name)]
    return {field.encode_name for field in fields}.union(*map(stored_keys, inner))


def test_every_key_of_a_project_is_described():
    pages = text("format.md") + text("recipes.md") + text("materials.md")
    keys = stored_keys(msgspec.inspect.type_info(project._Manifest))
    assert len(keys) > 100 and {key for key in keys if not re.search(rf"[`./]{key}[`.]", pages)} == set()


def test_every_pattern_is_named_and_repeats_within_twelve_cells():
    for name, pattern in builtin_patterns().items():
        assert f"`{name}`" in text("command-line.md")
        assert 12 % len(pattern.horizontal) == 12 % len(pattern.horizontal[0]) == 0
