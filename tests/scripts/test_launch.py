"""The set-up, in a folder with an awkward name. A stand-in for pip keeps it off the network."""

import os
import shutil
import subprocess
import sys
import venv

import pytest

from scripts import launch
from tests.support.command import ROOT

SITE_PACKAGES = "Lib/site-packages" if sys.platform == "win32" else "lib/*/site-packages"
PIP = """
import os, pathlib, sys
with open("pip-calls", "a") as calls:
    print(sys.argv[-1], file=calls)
link = pathlib.Path(__file__).parents[1] / "_editable_impl_slewlog.pth"
link.write_text(os.getcwd(), encoding="utf-8")
print(os.environ.get("PIP_SAYS", ""))
sys.exit("PIP_SAYS" in os.environ)
"""
SLEWLOG = "import sys; print(ascii(sys.argv[1:])); sys.exit(7)"


class Checkout:
    def __init__(self, root):
        self.root, self.venv = root, root / ".venv"
        shutil.copytree(ROOT / "scripts", root / "scripts")
        for name in ("pyproject.toml", "constraints.txt"):
            shutil.copy(ROOT / name, root)
        (root / "slewlog.py").write_text(SLEWLOG)
        self.make_venv()

    def make_venv(self):
        venv.create(self.venv, clear=True, symlinks=os.name == "posix")
        (packages,) = self.venv.glob(SITE_PACKAGES)
        (packages / "pip").mkdir()
        (packages / "pip/__init__.py").touch()
        (packages / "pip/__main__.py").write_text(PIP)

    def run(self, *arguments, **variables):
        script = self.root / "scripts" / ("run" if os.name == "posix" else "run.cmd")
        kept = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        env = kept | {"PYTHON": sys.executable} | variables
        options = {"capture_output": True, "encoding": "ascii", "errors": "replace"}
        return subprocess.run([script, *arguments], cwd=self.root.parent, env=env, **options)

    @property
    def installs(self):
        return (self.root / "pip-calls").read_text().split()


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path / "Árni's yard")


def test_it_installs_once_and_passes_options_and_status_through(checkout):
    first, second = checkout.run("--https", "two words"), checkout.run()
    assert (first.returncode, first.stdout) == (7, "['serve', '--https', 'two words']\n")
    assert "Installing" in first.stderr
    assert (second.returncode, second.stderr) == (7, "")
    assert checkout.installs == ["."]
    python = checkout.venv / launch.PYTHON.relative_to(launch.VENV)
    assert subprocess.run([python, "-I", "-m", "slewlog"], capture_output=True).returncode == 7
    with (checkout.root / "constraints.txt").open("a") as pins:
        pins.write("another==1\n")
    checkout.run()
    assert checkout.installs == [".", "."]


def test_a_failure_names_its_cause_and_is_tried_again(checkout):
    said = "WARNING: connection broken by NewConnectionError\nERROR: No matching distribution"
    failed = checkout.run(PIP_SAYS=said)
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "The package index cannot be reached" in failed.stderr
    assert "ERROR: No matching distribution" in failed.stderr
    assert checkout.run().returncode == 7


def test_a_python_that_does_not_run_is_named(checkout):
    failed = checkout.run(PYTHON=str(checkout.root / "no such python"))
    assert failed.returncode == 1
    assert "needs Python 3.14 or later" in failed.stderr


@pytest.mark.parametrize("harm", ["half unpacked", "python gone", "python too old"])
def test_a_broken_environment_is_made_afresh(checkout, monkeypatch, harm):
    for name in ("VENV", "PYTHON", "LOG", "UNFINISHED", "ROOT"):
        monkeypatch.setattr(launch, name, checkout.root / getattr(launch, name).relative_to(ROOT))
    monkeypatch.setattr(launch, "make_venv", checkout.make_venv)
    launch.prepare("")
    if harm == "python gone":
        launch.PYTHON.unlink()
    elif harm == "python too old":
        (packages,) = checkout.venv.glob(SITE_PACKAGES)
        (packages / "pip/__init__.py").write_text("import sys; sys.version_info = (3, 13, 9)")
    else:
        with monkeypatch.context() as failing:
            failing.setenv("PIP_SAYS", "Installing collected packages: a, b\nERROR: [Errno 28]")
            with pytest.raises(launch.SetUpError, match="disk is full"):
                launch.prepare("test")
    (checkout.venv / "debris").touch()
    launch.prepare("")
    assert not (checkout.venv / "debris").exists()
    assert launch.is_sound()


def test_progress_follows_pip():
    log = "Obtaining file:///x\n"
    assert launch.progress(log) == "Reading the package list"
    log += "Collecting celery[redis]<6\n  Downloading celery.whl\nCollecting Django<5.3\n"
    assert launch.progress(log) == "Fetching package 2: Django"
    log += "Installing collected packages: celery, Django, slewlog\n"
    assert launch.progress(log) == "Unpacking 3 packages"


def test_each_script_has_the_line_ends_of_its_shell():
    scripts = [path for path in (ROOT / "scripts").iterdir() if path.is_file()]
    assert {"run", "run.cmd"} <= {path.name for path in scripts}
    for path in scripts:
        text = path.read_bytes()
        assert text.count(b"\r\n") == (text.count(b"\n") if path.suffix == ".cmd" else 0), path
