"""Each moved module is importable where it was, and the project uses none of those paths."""

import ast
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from catalog.old_paths import MOVED, new_path
from tests.support.command import ROOT, environment

HERE = Path(__file__).parent
RELEASED = (HERE / "0.1.0-modules.txt").read_text().split()
GONE = sorted({name for name in RELEASED if new_path(name)} | set(MOVED))
PACKAGES = sorted(path.parent for path in ROOT.glob("*/__init__.py"))


def file_of(name):
    path = ROOT.joinpath(*name.split("."))
    return next((p for p in (path / "__init__.py", path.with_suffix(".py")) if p.exists()), None)


def test_every_released_module_is_still_there():
    assert [name for name in RELEASED if not file_of(new_path(name) or name)] == []


def test_no_old_path_is_given_to_another_module():
    assert [name for name in MOVED if file_of(name)] == []
    for name in GONE:
        # Importing it sets an attribute of its old package, which may have moved too.
        package, _, last = name.rpartition(".")
        beside = f"{new_path(package) or package}.{last}"
        assert beside == new_path(name) or not file_of(beside), name


def test_an_old_path_gives_the_module_itself():
    for name in GONE:
        module = import_module(name)
        assert module is import_module(new_path(name))
        assert module.__name__ == module.__spec__.name == new_path(name)


def test_what_never_was_there_is_refused():
    with pytest.raises(ModuleNotFoundError):
        import_module("inspections.sheets.nothing")
    assert not hasattr(import_module("inspections.sheets"), "nothing")
    assert not hasattr(import_module("planning"), "nothing")


def run(code, home):
    command = [sys.executable, "-P", "-c", code]
    done = subprocess.run(command, env=environment(home), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("import catalog.products as m", "catalog.ring_models.product_tables"),
        ("from catalog.duty import rotek as m", "catalog.duty.makers.rotek"),
        ("import fleet.setup; m = fleet.setup", "fleet.rings.setup"),
        ("from inspections.sheets import dates as m", "sheets.mapping.dates"),
        ("import planning; m = planning.summary", "planning.judging.ring_json"),
        ("import slewlog.home as m", "slewlog.config.home"),
    ],
)
def test_an_old_path_works_as_a_scripts_first_import(code, expected, tmp_path):
    code += "; import sys; print(m.__name__, 'django' in sys.modules)"
    assert run(code, tmp_path) == [expected, "False"]


@pytest.mark.parametrize(
    "form", ["from {package} import {last} as m", "import {stayed}; m = {package}.{last}"]
)
def test_each_is_reached_through_its_old_package(form, tmp_path):
    lines = ["from slewlog.bootstrap import set_up_django; set_up_django()"]
    for name in GONE:
        package, _, last = name.rpartition(".")
        stayed = package
        while new_path(stayed):
            stayed = stayed.rpartition(".")[0]
        lines.append(form.format(package=package, last=last, stayed=stayed))
        lines.append("print(m.__name__)")
    assert run("\n".join(lines), tmp_path) == [new_path(name) for name in GONE]


def names_in(path):
    """What a file imports, and the dotted names in its strings."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield from re.findall(r"(?<![\w./-])\w+(?:\.\w+)+", node.value)


def test_nothing_in_the_project_uses_an_old_path():
    exempt = (HERE, ROOT / "tests/stored/0.1.0", ROOT / "catalog/old_paths.py")
    used = [
        (str(path.relative_to(ROOT)), name)
        for package in PACKAGES
        for path in package.rglob("*.py")
        if not any(path.is_relative_to(each) for each in exempt)
        for name in names_in(path)
        if new_path(name)
    ]
    assert used == []
