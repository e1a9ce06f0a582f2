"""Saves that are killed, or that hit a full disk or a read-only folder, in real processes."""

import itertools
import os
import random
import re
import signal
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

from brickwall_gui.errors import BadInput
from brickwall_gui.files import atomic, project
from brickwall_gui.wall.starters import plain_wall

posix = pytest.mark.skipif(os.name != "posix", reason="needs fork and resource limits")

# Forks a child that saves two walls in turn without end, and reports its process id once it has begun.
SAVER = """
import os, sys
from pathlib import Path
from brickwall_gui.files import project
walls = [project.load(Path(name)) for name in sys.argv[2:]]
for _ in sys.stdin:
    if not (child := os.fork()):
        print(os.getpid(), flush=True)
        while True:
            walls.reverse()
            project.save(walls[0], Path(sys.argv[1]))
    os.waitpid(child, 0)
    print("dead", flush=True)
"""


def python(code, *arguments, **options):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.Popen(command, cwd=Path(__file__).parents[2], text=True, **options)


@posix
def test_a_hundred_kills_during_saves_lose_nothing(tmp_path):
    walls = [plain_wall((96, 96), seed=seed) for seed in (1, 2)]
    sources, target = [tmp_path / "a.brickwall", tmp_path / "b.brickwall"], tmp_path / "wall.brickwall"
    for wall, path in zip([*walls, walls[0]], [*sources, target], strict=True):
        project.save(wall, path)
    chance, found, mid_write = random.Random(0), set(), 0
    with python(SAVER, target, *sources, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as saver:
        while mid_write < 100:
            print(file=saver.stdin, flush=True)
            child = int(saver.stdout.readline())
            # Wait until the child has a file open for writing, after a few whole saves.
            for awaited in [True, False] * chance.randrange(3) + [True]:
                while any(tmp_path.glob(".brickwall-*")) != awaited:
                    pass
            os.kill(child, signal.SIGKILL)
            saver.stdout.readline()
            found.add(walls.index(project.load(target)))
            for leftover in tmp_path.glob(".brickwall-*"):
                mid_write += 1
                leftover.unlink()
        saver.stdin.close()
    assert found == {0, 1}


FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
READ_ONLY = "os.chmod('.', 0o555); os.getuid() or os.setuid(65534)"


@posix
@pytest.mark.parametrize(
    ("trouble", "reason"), [(FULL_DISK, "file too large"), (READ_ONLY, "read-only|denied")]
)
def test_a_failed_save_leaves_the_earlier_file(trouble, reason, tmp_path):
    project.save(plain_wall((4, 4)), tmp_path / "wall.brickwall")
    (tmp_path / "wall.brickwall").chmod(0o666)
    before = (tmp_path / "wall.brickwall").read_bytes()
    code = f"""
import os, sys, PIL.PngImagePlugin
from pathlib import Path
from brickwall_gui.files import project
from brickwall_gui.wall.starters import plain_wall
wall = plain_wall((64, 64))
os.chdir(sys.argv[1])
project.load(Path("wall.brickwall"))
{trouble}
project.save(wall, Path("wall.brickwall"))
"""
    _, errors = python(code, tmp_path, stderr=subprocess.PIPE).communicate()
    tmp_path.chmod(0o755)
    assert re.search(rf"BadInput: wall\.brickwall: cannot be written: .*({reason})", errors)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"wall.brickwall": before}


def test_of_several_files_none_is_replaced_unless_all_can_be(tmp_path):
    (tmp_path / "a").write_text("earlier")
    (tmp_path / "b").mkdir()
    with (
        pytest.raises(BadInput, match="a folder has that name"),
        atomic.replacing([tmp_path / "a", tmp_path / "b"]),
    ):
        pytest.fail("the files were opened")
    assert (tmp_path / "a").read_text() == "earlier" and len(list(tmp_path.iterdir())) == 2


@posix
def test_saving_keeps_a_link_and_the_files_permissions(tmp_path):
    real, link = tmp_path / "real.brickwall", tmp_path / "link.brickwall"
    project.save(plain_wall((2, 2)), real)
    real.chmod(0o640)
    link.symlink_to(real)
    project.save(plain_wall((3, 3)), link)
    assert link.is_symlink() and project.load(real).width == 3 and real.stat().st_mode & 0o777 == 0o640


def replace_four(folder, monkeypatch, refuses):
    """Write a to d, of which b is new, while `refuses(target)` says which renames fail."""
    rename = Path.replace

    def replace(source, target):
        if refuses(target.name):
            raise PermissionError(13, "Access is denied")
        return rename(source, target)

    for name in "acd":
        (folder / name).write_text("old")
    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(atomic.time, "sleep", lambda _: None)
    with atomic.replacing([folder / name for name in "abcd"]) as draft_of:
        for name in "abcd":
            with draft_of(folder / name) as file:
                file.write(b"new")


def texts(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_a_file_that_is_briefly_in_use_is_waited_for(tmp_path, monkeypatch):
    refusals = [False, True, True]
    replace_four(tmp_path, monkeypatch, lambda name: name == "c" and refusals.pop())
    assert texts(tmp_path) == dict.fromkeys("abcd", "new")


@pytest.mark.parametrize("links", [True, False])
@pytest.mark.parametrize("busy", "acd")
def test_a_file_that_stays_in_use_rolls_the_others_back(tmp_path, monkeypatch, busy, links):
    if not links:
        monkeypatch.setattr(os, "link", Mock(side_effect=OSError))
    with pytest.raises(BadInput, match=f"{busy}: cannot be written: access is denied$"):
        replace_four(tmp_path, monkeypatch, lambda name: name == busy)
    assert texts(tmp_path) == dict.fromkeys("acd", "old")


def test_a_file_that_cannot_be_put_back_is_kept_and_named(tmp_path, monkeypatch):
    renames = itertools.count()
    with pytest.raises(BadInput, match="a is new, and the earlier one is ") as raised:
        replace_four(tmp_path, monkeypatch, lambda _: next(renames) > 0)
    assert (tmp_path / str(raised.value).split()[-1]).read_text() == "old"


@pytest.mark.parametrize("refusal", [None, OSError])
def test_macos_flushes_the_drives_cache_where_it_can(tmp_path, monkeypatch, refusal):
    fcntl, fsync = Mock(F_FULLFSYNC=51, fcntl=Mock(side_effect=refusal)), Mock()
    with monkeypatch.context() as macos:
        macos.setattr(sys, "platform", "darwin")
        macos.setitem(sys.modules, "fcntl", fcntl)
        macos.setattr(os, "fsync", fsync)
        atomic.write(tmp_path / "a", b"new")
    assert fcntl.fcntl.call_args.args[1] == 51 and fsync.called == bool(refusal)
