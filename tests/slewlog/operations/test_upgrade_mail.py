"""What the manager of 0.1.0's stored fleet is told. Each process runs on a day of the test's."""

import re
import sqlite3
from contextlib import closing

import pytest

from tests.stored.make import MANAGER
from tests.support.command import ROOT
from tests.support.servers.mail import body
from tests.support.stored import copy_home

pytestmark = pytest.mark.processes
STORED = ROOT / "tests/stored/0.1.0"
# TC-3 has only its baseline of 1 March 2024, which is evidence until 30 August 2025.
FRESH, LAPSED = "2025-03-02", "2025-08-31"
ON_DAY = """
import datetime, os, sys, time_machine
time_machine.travel(datetime.datetime.fromisoformat("{day}T12:00+00:00")).start()
from slewlog.bootstrap import set_up_django
set_up_django()
{prelude}
from slewlog.cli import main
sys.exit(main(sys.argv[1:]))
"""
DIES_BEFORE_THE_SUMMARY = """
from planning import signals
signals.conditions_rebuilt.send = lambda **_: os._exit(9)
"""
VOIDS = """
from slewlog.bootstrap import open_database
open_database()
from inspections.recording import void
from planning.models import Finding
void(Finding.objects.get(kind="over-limit").evidence, "Typo", None)
"""


@pytest.fixture
def old(empty, mail):
    empty.variables |= {"SLEWLOG_DATABASE_URL": "", "SLEWLOG_EMAIL_URL": mail.url}
    copy_home(STORED, empty.home)
    return empty


def run_on(here, day, *arguments, prelude=""):
    code = ON_DAY.format(day=day, prelude=prelude)
    return here.start_code(code, *arguments).wait()


def told(mail, words):
    return [body(message) for message in mail.to(MANAGER) if words in message["Subject"]]


def check_summary(mail):
    (text,) = told(mail, "Rechecked")
    rows = {row.partition("\n")[0]: row for row in re.split(r"^\* ", text, flags=re.MULTILINE)[1:]}
    assert list(rows)[-1] == "Unknown: TC-3 (North)"
    row = rows["Unknown: TC-3 (North)"]
    assert "Its wear was ok and is now unknown." in row
    assert re.search(r"Last measured on 1 Mar 2024.* Measure the ring. Settle it:\s+http", row)
    assert not told(mail, "retracted")


def test_an_upgrade_that_dies_and_is_run_again_gives_one_summary(old, mail):
    assert run_on(old, LAPSED, "remind", prelude=DIES_BEFORE_THE_SUMMARY) == 9
    assert [run_on(old, LAPSED, "remind") for _ in range(2)] == [0, 0]
    check_summary(mail)
    assert len(told(mail, "TC-2 (North): replace")) == 2  # the alert that waited, and the digest
    assert len(mail.to(MANAGER)) == 3


def test_so_does_a_restored_backup(empty, mail):
    empty.variables["SLEWLOG_EMAIL_URL"] = mail.url
    assert run_on(empty, LAPSED, "restore", STORED / "backup.zip") == 0
    assert run_on(empty, LAPSED, "remind") == 0
    check_summary(mail)
    assert len(mail.received) == 1


def test_no_summary_if_nothing_changed_and_remind_tells_when_an_ok_lapses(old, mail):
    assert [run_on(old, day, "remind") for day in (FRESH, LAPSED)] == [0, 0]
    assert not told(mail, "Rechecked")
    before, after = told(mail, "Digest")
    assert before.startswith("Your rings: 1 critical, 1 attention, 1 ok.")
    assert after.startswith("Your rings: 1 critical, 1 attention, 1 unknown.")
    assert "Last measured on 1 Mar 2024" in after


def test_an_alert_that_the_old_release_sent_is_retracted(old, mail):
    with closing(sqlite3.connect(old.home / "slewlog.sqlite3")) as database, database:
        database.execute("UPDATE planning_mail SET state = 'sent', attempts = 1")
    assert run_on(old, FRESH, "remind", prelude=VOIDS) == 0
    (text,) = told(mail, "Alert retracted: TC-2 (North)")
    assert "Reason: Typo" in text
