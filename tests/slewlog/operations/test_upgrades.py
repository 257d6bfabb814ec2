"""This release against a later one: a copy of the source with a new table and a stricter limit."""

import re
import shutil
import sqlite3
from contextlib import closing
from zipfile import ZipFile

import pytest
from django.db.migrations.loader import MigrationLoader

from slewlog import __version__
from slewlog.backup.restoring import checked
from slewlog.upgrades.versions import why_newer
from tests.support.command import ROOT
from tests.support.servers.databases import POSTGRESQL_URL
from tests.support.stored import WEAR, status_wear

pytestmark = pytest.mark.processes
MIGRATION = """
import time
from django.db import migrations, models

def fill(apps, schema_editor):
    time.sleep(1)  # so that a second process would be here too
    apps.get_model("fleet", "Berth").objects.create(name=f"{{time.time()}}")
    for machine in apps.get_model("fleet", "Machine").objects.all():
        apps.get_model("fleet", "Machine").objects.filter(pk=machine.pk).update(
            description=machine.description + "migrated"
        )

class Migration(migrations.Migration):
    dependencies = [{last!r}]
    operations = [
        migrations.CreateModel("Berth", [("name", models.TextField(primary_key=True))]),
        migrations.AlterField(
            "Machine", "description", models.TextField(blank=True, db_column="about")
        ),
        migrations.RunPython(fill),
    ]
"""
STORED = """
print([machine.description for machine in Machine.objects.all()])
print(Condition.objects.get(ring__machine__name="TC-1").status)
print(Mail.objects.filter(state="waiting", subject__contains="TC-1").count())
"""
# The later limit is 0.030 in, or 0.762 mm. TC-1 has worn 0.90 mm, so its manager must be told.
UPGRADED = [str(["migrated"] * 3), "replace", "1"]


def edit(path, pattern, new):
    text, count = re.subn(pattern, new, path.read_text(), count=1)
    assert count == 1
    path.write_text(text)


@pytest.fixture(scope="module")
def later(tmp_path_factory):
    root = tmp_path_factory.mktemp("later")
    for name in (
        "catalog",
        "fleet",
        "inspections",
        "planning",
        "reminders",
        "sheets",
        "telematics",
        "reports",
        "api",
        "slewlog",
        "templates",
    ):
        shutil.copytree(ROOT / name, root / name)
    (last,) = MigrationLoader(None).graph.leaf_nodes("fleet")
    (root / "fleet/migrations/9999_later.py").write_text(MIGRATION.format(last=last))
    field = '    description = models.TextField(blank=True, db_column="about")'
    edit(root / "fleet/models/equipment.py", r"    description = models.CharField.*", field)
    edit(root / "slewlog/__init__.py", re.escape(__version__), "99.0.0")
    edit(root / "catalog/data/rotek-wear-limits.csv", r"(39,1000,1.000,25),0.054", r"\1,0.030")
    return {"PYTHONPATH": str(root)}


def test_of_three_that_start_at_once_one_upgrades_and_there_is_a_way_back(fleet, later, backup):
    present = dict(fleet.variables)
    fleet.variables |= later
    fleet.run("backup", fleet.folder / "before.zip")  # which must not upgrade
    with checked(fleet.folder / "before.zip") as (_, manifest):
        assert manifest.release == __version__
    started = [fleet.start("slewlog", "user", "list") for _ in range(3)]
    assert [process.wait() for process in started] == [0, 0, 0]
    said = "".join(fleet.logs[process].read_text() for process in started)
    assert said.count(f"Upgrading the database from Slewlog {__version__} to 99.0.0") == 1
    assert fleet.python(STORED).splitlines() == UPGRADED

    fleet.variables = present
    (line,) = fleet.run("status", status=2).stderr.splitlines()
    assert "Slewlog 99.0.0, which is newer than this one" in line
    worker = fleet.start("celery", "-A", "slewlog.celery", "worker")
    assert worker.wait(300) == 1
    assert line in fleet.logs[worker].read_text()
    if POSTGRESQL_URL:
        assert "new, empty database" in fleet.run("restore", backup, "--force", status=2).stderr
        return
    (copy,) = (fleet.home / "backups").iterdir()
    assert str(copy) in said
    with closing(sqlite3.connect(copy)) as old:
        assert old.execute("SELECT description FROM fleet_machine").fetchall() == [("",)] * 3
    shutil.copy(copy, fleet.home / "slewlog.sqlite3")
    assert status_wear(fleet) == WEAR


def test_a_later_release_opens_this_ones_backup_and_not_the_reverse(empty, later, backup, tmp_path):
    empty.run("restore", backup, **later)
    empty.run("backup", tmp_path / "later.zip", **later)
    assert "newer" in empty.run("restore", tmp_path / "later.zip", status=2).stderr
    with ZipFile(tmp_path / "later.zip") as new:
        assert len(new.read("tables/fleet_berth.jsonl").splitlines()) == 1
    empty.variables |= later
    assert empty.python(STORED).splitlines() == UPGRADED


def test_rebuild_mends_conditions_and_keeps_who_does_the_work(fleet):
    fleet.python("Condition.objects.update(status='ok')")
    assert "of 3 rings" in fleet.run("rebuild").stdout
    check = """
print(*Condition.objects.order_by("ring__machine__name").values_list("status", flat=True))
print(Task.objects.filter(ring__machine__name="TC-1", assignee=None).count())
"""
    # TC-3 was last measured in March 2024.
    assert fleet.python(check).splitlines() == ["watch replace unknown", "0"]


def test_a_patch_release_is_not_too_new():
    major, minor = map(int, __version__.split(".")[:2])
    assert why_newer(f"{major}.{minor}.99", []) is None
    assert why_newer(f"{major}.{minor + 10}.0", [])
