"""`slewlog backup` and `slewlog restore`, as real commands."""

import json
import os
import stat
from zipfile import ZipFile

import pytest

from tests.stored.make import LAST_TOKEN_ID
from tests.support.servers.databases import on_postgresql, on_sqlite
from tests.support.servers.serving import Installation
from tests.support.stored import WEAR, copy_home, every_file, every_row, repacked, status_wear

pytestmark = pytest.mark.processes
# A restore changes these on purpose, or leaves them out.
NOT_AS_BEFORE = ("fleet.Installation", "planning.Mail", "planning.Subscription", "sessions.Session")
RECORDS = "tables/inspections_record.jsonl"
NEXT_TOKEN_ID = "print(Token.objects.create(user=User.objects.first(), digest='next').pk)"


def contents(here):
    rows = {name: rows for name, rows in every_row(here).items() if name not in NOT_AS_BEFORE}
    return here.run("status", "--json").stdout, rows, every_file(here)


def test_all_comes_back_exactly_and_no_mail_is_sent_again(made, empty, mail, tmp_path):
    """In the run on PostgreSQL, this moves the fleet there and back."""
    source, last = Installation(tmp_path / "source"), Installation(tmp_path / "last")
    copy_home(made, source.home)
    first_file, second_file = tmp_path / "first", tmp_path / "second"
    assert "3 rings, 9 records and 3 files" in source.run("backup", first_file).stdout
    assert os.name != "posix" or stat.S_IMODE(first_file.stat().st_mode) == 0o600
    before = contents(source)

    assert "Held back 1 message" in empty.run("restore", first_file).stdout
    assert contents(empty) == before
    assert "Sent 0 mails" in empty.run("remind", SLEWLOG_EMAIL_URL=mail.url).stdout
    assert mail.received == []

    empty.run("backup", second_file)
    last.run("restore", second_file)
    assert last.run("status", "--json").stdout == before[0]
    assert {int(here.python(NEXT_TOKEN_ID)) for here in (empty, last)} == {LAST_TOKEN_ID + 1}


def test_it_overwrites_only_when_forced_and_idle_and_keeps_a_copy(fleet, backup):
    fleet.run("user", "add", "later@example.org", "--role", "viewer")
    before = every_file(fleet)
    (fleet.home / "files" / "later.jpg").write_text("a later photo")
    assert "--force" in fleet.run("restore", backup, status=2).stderr
    server = fleet.serve()
    assert "in use" in fleet.run("restore", backup, "--force", status=2).stderr
    fleet.kill(server.process)

    said = fleet.run("restore", backup, "--force").stdout
    assert "later@" not in fleet.run("user", "list").stdout
    assert every_file(fleet) == before
    (kept,) = (fleet.home / "backups").iterdir()
    assert str(kept) in said
    with ZipFile(kept) as copy:
        assert copy.read("files/later.jpg") == b"a later photo"
        assert b"later@example.org" in copy.read("tables/fleet_user.jsonl")


def test_a_backup_whose_rows_do_not_fit_changes_nothing(fleet, backup, tmp_path):
    with ZipFile(backup) as whole:
        rows = whole.read(RECORDS).decode()
        ring = json.loads(whole.read("tables/fleet_ring.jsonl").splitlines()[0])[0]
    orphans = repacked(backup, tmp_path / "b", {RECORDS: rows.replace(ring, "0" * 32)})
    before = every_row(fleet), every_file(fleet)
    refused = fleet.run("restore", orphans, "--force", status=2).stderr
    assert "refuses its rows" in refused
    assert "inspections_record" in refused
    assert (every_row(fleet), every_file(fleet)) == before


def test_a_truncated_backup_is_refused_by_the_command(empty, backup, tmp_path):
    (tmp_path / "cut").write_bytes(backup.read_bytes()[:-1000])
    assert "truncated" in empty.run("restore", tmp_path / "cut", status=2).stderr
    assert "is whole: 3 rings" in empty.run("restore", backup, "--check").stdout
    assert [path.name for path in empty.home.iterdir()] == ["secret-key"]


@pytest.mark.parametrize("has_committed", [False, True])
def test_a_restore_that_dies_has_done_all_or_nothing(empty, backup, has_committed):
    own = empty.home / "files" / "own.jpg"
    own.parent.mkdir(parents=True)
    own.write_text("a photo")
    step, done = ("finish_restore", "bool(args[0])") if has_committed else ("unpack", "True")
    dying = f"""
import os
from slewlog import bootstrap, cli
bootstrap.set_up_django()
from slewlog.backup import files
real = files.{step}
def die(*args):
    {"pass" if has_committed else "real(*args)"}
    if {done}: os._exit(9)
files.{step} = die
cli.main(["restore", "--force", {str(backup)!r}])
"""
    assert empty.start_code(dying).wait() == 9
    assert status_wear(empty) == (WEAR if has_committed else {})
    folders = {name.partition("/")[0] for name in every_file(empty)}
    assert folders == ({"attachments", "issued"} if has_committed else {"own.jpg"})


@on_sqlite
def test_a_damaged_database_is_named_and_can_be_replaced(fleet, backup):
    (fleet.home / "slewlog.sqlite3").write_bytes(b"rubbish" * 1000)
    assert fleet.run("status", status=1).stderr.startswith("slewlog: The database is damaged")
    fleet.run("restore", backup, "--force")
    assert status_wear(fleet) == WEAR
    (kept,) = (fleet.home / "backups").iterdir()
    assert (kept / "slewlog.sqlite3").read_bytes() == b"rubbish" * 1000
    assert len(list(kept.glob("files/issued/*/*.pdf"))) == 2


@on_postgresql
def test_a_fleet_moves_to_postgresql_and_keeps_its_folder(made, empty, backup):
    copy_home(made, empty.home)
    before = every_file(empty)
    empty.run("restore", backup)
    assert (status_wear(empty), every_file(empty)) == (WEAR, before)
