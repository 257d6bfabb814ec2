"""Programs written against a release keep working. Never rewrite its files to make this pass."""

from importlib import import_module

import pytest

from tests.stored import interface
from tests.stored.interface import broken
from tests.support.command import ROOT, python

RELEASES = sorted(path.parent for path in ROOT.glob("tests/stored/*/names.txt"))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def facts(release, name):
    found = (release / name).read_text().splitlines()
    assert found
    return found


def test_the_first_release_is_held():
    assert RELEASES[0].name == "0.1.0"


def test_names_and_arguments(release):
    names = facts(release, "names.txt")
    present = set(interface.arguments(names))
    missing = []
    for module, name, *arguments in map(str.split, names):
        if not hasattr(import_module(module), name):
            missing.append(f"{module} {name}")
        missing += {f"{module} {name} takes {argument}" for argument in arguments} - present
    assert missing == []
    assert broken(facts(release, "arguments.txt"), present) == []


@pytest.mark.parametrize("what", ["routes", "flags", "tasks"])
def test_none_is_lost(release, what):
    assert broken(facts(release, f"{what}.txt"), getattr(interface, what)()) == []


@pytest.mark.processes
def test_json_keys(release, tmp_path):
    done = python(tmp_path, "-m", "tests.stored.answers", release)
    assert done.returncode == 0, done.stderr
    assert broken(facts(release, "json-keys.txt"), done.stdout.splitlines()) == []


@pytest.mark.parametrize(
    ("later", "faults"),
    [
        (lambda ring, on=None, more=1: 0, []),
        (lambda ring=None, on=None: 0, []),
        (lambda ring, on: 0, ["new: {} needs on"]),
        (lambda ring, on=None, *, more: 0, ["new: {} needs more"]),
        (lambda ring, more=1, on=None: 0, ["lost: {} takes on at 1"]),
        (lambda ring, day=None: 0, ["lost: {} takes on", "lost: {} takes on at 1"]),
    ],
)
def test_only_a_change_that_breaks_a_caller_counts(monkeypatch, later, faults):
    name = f"{interface.__name__} judge"
    monkeypatch.setattr(interface, "judge", lambda ring, on=None: 0, raising=False)
    released = list(interface.arguments([name]))
    monkeypatch.setattr(interface, "judge", later)
    assert broken(released, interface.arguments([name])) == [f.format(name) for f in faults]
