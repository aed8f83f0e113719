import errno
import os

import pytest

from reference.files import write_whole
from reference.problems import InputError


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def disk_full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "result"
    write_whole(path, "old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match=r"result: cannot be written \(No space"):
        write_whole(path, b"new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_link_and_the_permissions_are_kept(tmp_path):
    path, link = tmp_path / "result", tmp_path / "link"
    path.touch(mode=0o600)
    link.symlink_to(path)
    write_whole(link, "é")
    assert path.read_bytes() == b"\xc3\xa9"
    assert path.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(("name", "cure"), [("absent/result", "create its folder"), (".", "not a folder")])
def test_a_bad_place_names_the_cure(tmp_path, name, cure):
    with pytest.raises(InputError, match=cure):
        write_whole(tmp_path / name, "text")
