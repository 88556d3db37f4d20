import os

import pytest

import capepinch as cp
from capepinch.files import read_bytes, write_atomically


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "result.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(cp.CapePinchError, match=r"result\.json.*No space.*Free some space"):
        write_atomically(path, b"new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_file_past_the_limit_is_refused(tmp_path):
    path = tmp_path / "large.csv"
    path.write_bytes(b"x" * (1 << 20) + b"x")
    with pytest.raises(cp.CapePinchError, match="limit of 1 MB"):
        read_bytes(path, 1 << 20)
