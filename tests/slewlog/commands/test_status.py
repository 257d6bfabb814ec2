"""The example sheets' known answers, through `import` and `status`, and the simulated fleet."""

import pytest

from tests.support.command import EXAMPLES, slewlog, slewlog_json
from tests.support.homes import migrated

pytestmark = pytest.mark.processes
ON = ("--on", "2026-03-05")


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = migrated(tmp_path_factory.mktemp("home"))
    for sheet in ("fleet", "office-export", "paper-form", "row-per-visit"):
        assert slewlog(home, "import", EXAMPLES / f"{sheet}.csv").returncode == 0
    return home


@pytest.fixture(scope="module")
def rings(home):
    return {ring["machine"]: ring for ring in slewlog_json(home, "status", *ON)["rings"]}


@pytest.mark.parametrize(
    ("machine", "mm", "point", "limit_mm", "basis", "status"),
    [
        ("TC-1", 1.3716, "1", 1.3716, "printed", "plan"),
        ("EX-2", 1.58, "front", 1.5, "printed", "replace"),
        ("SR-3", 0.4, "1", 0.6096, "printed", "watch"),
        ("AL-4", 0.15, "1", 1.3716, "derived", "ok"),
        ("TT-5", 0.2, "1", None, None, "unknown"),
        ("007", 1.58, "Front", 1.5, "printed", "replace"),
        ("PC-6", 1.63, "2", 1.9558, "printed", "plan"),
        ("PC-7", 0.5588, "90°", 0.5334, "derived", "replace"),
    ],
)
def test_wear(rings, machine, mm, point, limit_mm, basis, status):
    wear = rings[machine]["wear"]
    assert (wear["mm"], wear["point"], wear["limit_mm"], wear["basis"]) == (
        mm,
        point,
        limit_mm,
        basis,
    )
    assert rings[machine]["status"] == status


@pytest.mark.parametrize(
    ("machine", "task", "expected"),
    [
        ("TC-1", "lubricate-raceway", {"at_hours": 3900}),
        ("TC-1", "measure-wear", {"by_date": "2026-05-20"}),
        ("EX-2", "inspect-seals", {"by_date": "2026-02-28", "state": "overdue"}),
        ("SR-3", "lubricate-raceway", {"at_hours": 2550}),
        ("SR-3", "measure-wear", {"by_date": "2026-07-15"}),
    ],
)
def test_tasks(rings, machine, task, expected):
    (found,) = (due for due in rings[machine]["due"] if due["task"] == task)
    assert {key: found[key] for key in expected} == expected


def test_bolts_and_hours(rings):
    assert rings["TC-1"]["bolts"]["replace"] == ["outer-20", "outer-1", "outer-2"]
    assert (rings["007"]["site"], rings["007"]["hours"]) == ("Süd", 4179.5)


def test_the_table_for_people(home):
    line = next(row for row in slewlog(home, "status", *ON).stdout.splitlines() if "EX-2" in row)
    assert "replace" in line
    assert "1.580 mm (105.3%) at front" in line
    assert slewlog(home, "status", "--on", "5.3.2026").returncode == 2


def test_the_simulated_fleet_has_every_status_and_is_kept_apart(tmp_path):
    unreachable = {"SLEWLOG_DATABASE_URL": f"sqlite:///{tmp_path}/absent/real.sqlite3"}
    demo = slewlog_json(migrated(tmp_path), "status", "--demo", **unreachable)
    assert len(demo["rings"]) == 50
    typed = {r["machine"]: r for r in demo["rings"] if r["machine_type"]}
    assert [
        (typed[name]["wear"]["limit_mm"], typed[name]["status"])
        for name in ("Boom lift 1", "Boom lift 3", "Excavator 10", "Deck crane 1")
    ] == [(1.4, "replace"), (1.6, "ok"), (3, "watch"), (3, "plan")]
    assert {ring["status"] for ring in demo["rings"]} == {
        "ok",
        "watch",
        "plan",
        "replace",
        "unknown",
    }
    assert slewlog_json(tmp_path, "status", "--demo") == demo
    assert slewlog_json(tmp_path, "status") == {"rings": []}


def test_a_command_leaves_all_that_it_stored_in_the_database_file(home):
    assert [path.name for path in home.glob("*.sqlite3-*")] == []
