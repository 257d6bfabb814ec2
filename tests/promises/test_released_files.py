"""A release's migrations and stored files are never edited, or the tests of them prove nothing."""

import hashlib
from pathlib import Path

from tests.support.command import ROOT

# As `sha256sum` prints them.
LINES = Path(__file__).with_name("0.1.0-checksums.txt").read_text().splitlines()
CHECKSUMS = {name: digest for digest, name in map(str.split, LINES)}


def test_each_is_as_it_was_released():
    now = {name: hashlib.sha256((ROOT / name).read_bytes()).hexdigest() for name in CHECKSUMS}
    assert now == CHECKSUMS


def test_none_is_left_out():
    stored = {path.relative_to(ROOT).as_posix() for path in ROOT.glob("tests/stored/0.1.0/*")}
    assert stored == {name for name in CHECKSUMS if name.startswith("tests/")}
