"""Text that a database or a page cannot carry: a record is mended, and all else is refused."""

import csv
import io
import json
import sqlite3
import uuid
from contextlib import closing

import pytest
from django.db import connection
from django.urls import reverse

from fleet.models import Role
from inspections.models import Record
from planning.conditions import rebuild_conditions
from sheets.faults import Report
from sheets.options import Options
from sheets.reader import read_sheet
from sheets.storing.saving import store_sheet
from sheets.storing.voiding import void_import
from tests.support import build
from tests.support.accounts import client_of
from tests.support.command import ROOT
from tests.support.pdf import text_of
from tests.support.servers.serving import Installation
from tests.support.stored import copy_home

URL = "/api/v1/records/"
BAD, MENDED = "a\ud83cb\0c", "a\ufffdb\ufffdc"
DEEP = "[" * 600 + "]" * 600
DETAILS = rf'{{"boom": "up\ud83c", "grease": "\udc00", "k\ud800": [1e999], "deep": {DEEP}}}'
MENDED_DETAILS = {
    "boom": "up\ufffd",
    "grease": "\ufffd",
    "k\ufffd": ["Infinity"],
    "deep": json.loads("[" * 49 + '"\ufffd"' + "]" * 49),
}


@pytest.fixture
def body(ring):
    names = {"id": str(uuid.uuid4()), "ring": str(ring.pk), "visit": str(uuid.uuid4())}
    return names | {"kind": "tilt", "date": "2024-03-01", "unit": "mm", "readings": {"1": "0.2"}}


def post(api, body, url=URL, details="{}"):
    text = f'{json.dumps(body)[:-1]}, "details": {details}}}'
    return api.post(url, text, content_type="application/json")


def overwrite_details(record, text):
    with connection.cursor() as cursor:
        cursor.execute(
            "UPDATE inspections_record SET details = %s WHERE id = %s", [text, record.pk.hex]
        )


def test_a_record_is_mended_and_can_be_sent_again(api_as, crew, body):
    api = api_as(crew)
    body |= {"note": BAD, "inspector": BAD, "readings": {BAD: "0.2"}}
    for status in (201, 200):
        answer = post(api, body, details=DETAILS)
        assert answer.status_code == status
    stored = api.get(f"{URL}{body['id']}/").json()
    assert (stored["note"], stored["inspector"]) == (MENDED, MENDED)
    assert (stored["readings"], stored["details"]) == ({MENDED: "0.2"}, MENDED_DETAILS)


def test_a_script_s_record_is_mended_too(ring):
    first = build.record(ring, "note", "2024-04-01", note="First")
    texts = dict.fromkeys(("note", "inspector", "reason"), BAD)
    build.record(ring, "note", "2024-04-01", replaces=first, details={"a": float("nan")}, **texts)
    stored = Record.objects.values(*texts, "details").get(replaces=first)
    assert stored == dict.fromkeys(texts, MENDED) | {"details": {"a": "NaN"}}


@pytest.mark.parametrize("role", [Role.CREW, Role.MANAGER])
def test_an_edit_from_the_tablet_is_mended(api_as, site, body, role):
    user = build.person(role, site)
    api, url = api_as(user), f"{URL}{body['id']}/amend/"
    assert post(api, body).status_code == 201
    edit = body | {"id": str(uuid.uuid4()), "note": BAD}
    assert [post(api, edit, url, DETAILS).status_code for _ in range(2)] == [201, 200]
    assert MENDED in client_of(user).get(reverse("record", args=[edit["id"]])).text
    assert client_of(user).get(reverse("record", args=[body["id"]])).status_code == 200


def test_a_reason_is_mended(api_as, manager, body):
    api = api_as(manager)
    post(api, body)
    assert post(api, {"reason": BAD}, f"{URL}{body['id']}/void/").json()["reason"] == MENDED


@pytest.mark.parametrize("field", ["id", "ring", "kind", "date", "time", "hours", "unit", "author"])
def test_what_cannot_be_mended_is_refused_by_name(api_as, crew, body, field):
    answer = post(api_as(crew), body | {field: BAD})
    assert (answer.status_code, list(answer.json())) == (400, [field])


@pytest.mark.parametrize("readings", [{"1": f"0.2{BAD}"}, {"\0": "0.2", "\ud800": "1.9"}])
def test_no_reading_is_guessed_or_dropped(api_as, crew, body, readings):
    answer = post(api_as(crew), body | {"readings": readings})
    assert (answer.status_code, list(answer.json())) == (400, ["readings"])


@pytest.mark.parametrize("details", ['{"a": NaN}', "[" * 50_000 + "]" * 50_000], ids=len)
def test_json_that_cannot_be_read_is_refused(api_as, crew, body, details):
    answer = post(api_as(crew), body, details=details)
    assert (answer.status_code, "JSON" in answer.json()["detail"]) == (400, True)


@pytest.mark.parametrize(("levels", "status"), [(1000, 201), (1001, 400)])
def test_the_limit_of_nesting(api_as, crew, body, levels, status):
    lists = levels - 2  # within the record and its details
    answer = post(api_as(crew), body, details=f'{{"a": {"[" * lists}{"]" * lists}}}')
    assert (answer.status_code, "1,000 levels" in answer.text) == (status, status == 400)


@pytest.mark.parametrize("field", ["id", "ring", "kind", "date", "hours", "readings", "note"])
def test_nesting_within_the_limit_is_refused_by_name(api_as, crew, body, field):
    text = json.dumps(body | {field: "deep"}).replace('"deep"', "[" * 999 + "]" * 999)
    answer = api_as(crew).post(URL, text, content_type="application/json")
    assert (answer.status_code, list(answer.json())) == (400, [field])


def test_a_sheet_s_details_are_mended(db):
    text = io.StringIO()
    csv.writer(text).writerows(
        [
            ["machine", "model", "date", "kind", "note", "slewlog_details"],
            ["TC-1", "A8-17P1DU", "2024-03-01", "seal", "a\0b", DETAILS],
        ]
    )
    store_sheet(read_sheet(text.getvalue().encode(), Options(), Report()), "a.csv", None)
    with connection.cursor() as cursor:
        cursor.execute("SELECT note, details FROM inspections_record WHERE kind = 'seal'")
        note, details = cursor.fetchone()
    assert (note, json.loads(details)) == ("ab", MENDED_DETAILS)


def test_a_file_s_name_and_a_reason_from_the_command_line_are_mended(db):
    """There, a byte that is no UTF-8 arrives as half of a surrogate pair."""
    sheet = read_sheet((ROOT / "tests/examples/paper-form.csv").read_bytes(), Options(), Report())
    stored = store_sheet(sheet, "S\udcfcd.csv", None)[1]
    void_import(stored, BAD, None)
    stored.refresh_from_db()
    assert stored.file_name == "S\ufffdd.csv"
    assert set(Record.objects.filter(is_void=True).values_list("reason", flat=True)) == {MENDED}


def test_a_record_stored_unmended_opens_everywhere(api_as, manager, ring, body, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    api, client = api_as(manager), client_of(manager)
    post(api, body)
    base, greasing = (
        Record.objects.get(pk=body["id"]),
        build.record(ring, "lubrication", body["date"]),
    )
    overwrite_details(base, DETAILS.replace("1e999", "Infinity"))
    overwrite_details(greasing, f'{{"grease": "\\udc00", "a": NaN, "b": {"[" * 2000}{"]" * 2000}}}')
    rebuild_conditions()

    assert post(api, body, details=DETAILS).status_code == 200  # the tablet still holds it
    assert MENDED_DETAILS in [record["details"] for record in api.get(URL).json()["results"]]
    assert "up\ufffd" in client.get(base.get_absolute_url()).text
    assert "up\ufffd" in text_of(client.get(reverse("ring-history-pdf", args=[ring.pk])).getvalue())
    assert b"up\\ufffd" in client.get(reverse("sheet-export", args=["history", "csv"])).getvalue()
    issued = client.post(reverse("inspection", args=[ring.pk, base.date]), follow=True)
    assert issued.status_code == 200
    for name, *arguments in (
        *((name, ring.pk) for name in ("ring", "ring-form-pdf", "api-ring")),
        *((name, each.pk) for name in ("record", "record-correct") for each in (base, greasing)),
        ("record-add", ring.pk, "tilt"),
        ("inspection-pdf", ring.pk, base.date, 1),
        ("sheet-export", "history", "xlsx"),
        ("api-tablet-rings",),
    ):
        assert client.get(reverse(name, args=arguments)).status_code == 200, name


@pytest.mark.processes
def test_it_comes_through_a_backup(tmp_path):
    with Installation(tmp_path / "old") as old, Installation(tmp_path / "new") as new:
        copy_home(ROOT / "tests/stored/0.1.0", old.home)
        with closing(sqlite3.connect(old.home / "slewlog.sqlite3")) as database, database:
            database.execute("UPDATE inspections_record SET details = ?", [DETAILS])
        old.run("backup", tmp_path / "backup.zip")
        new.run("restore", tmp_path / "backup.zip")
        rows = csv.DictReader(io.StringIO(new.run("export", "-").stdout))
    details = {row["slewlog_details"] for row in rows} - {""}
    assert list(map(json.loads, details)) == [MENDED_DETAILS]
