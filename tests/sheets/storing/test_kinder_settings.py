"""A sheet's settings make no stored ring look better until that outcome is confirmed."""

from types import SimpleNamespace

import pytest

from fleet.kinder import CONFIRMED
from fleet.models import AuditEntry, Machine
from inspections.models import SheetImport
from sheets.faults import SheetError
from sheets.storing.checking import check_import
from sheets.storing.saved_mappings import mapping_to_keep
from slewlog.commands import imports
from tests.sheets.test_pages import press, upload
from tests.support import build
from tests.support.pages import OpenForm

pytestmark = pytest.mark.usefixtures("autumn_2024")
MACHINE = "site,machine,machine_make,machine_model,date,kind\nNorth,TC-1,{},2024-09-25,grease\n"
LIMIT = "site,machine,tilt_limit,date,kind\nNorth,TC-1,{} mm increase,2024-09-25,grease\n"


@pytest.fixture
def ring(site):
    """1.5 mm is 109.4% of the table's 1.3716 mm."""
    ring = build.ring(site)
    build.wear(ring, "1.5")
    return ring


def question(store, text, **options):
    with pytest.raises(SheetError) as caught:
        store(text, **options)
    [asked] = caught.value.faults
    return asked


@pytest.mark.parametrize(
    ("text", "words", "status"),
    [
        (MACHINE.format("Caterpillar,336D"), "to ok (wear: ok, ", "ok"),
        (LIMIT.format(3), "to ok (wear: ok, 50% of 3 mm)", "ok"),
        (LIMIT.format(2), "to attention (wear: watch, 75% of 2 mm)", "watch"),
    ],
)
def test_it_is_asked_about_and_stored_once_confirmed(store, ring, text, words, status):
    asked = question(store, text)
    assert f"TC-1 from critical (wear: replace, 109.4% of 1.3716 mm) {words}" in asked.cause
    assert (build.condition(ring).status, SheetImport.objects.count()) == ("replace", 0)
    assert Machine.objects.get().model == ""
    store(text, values=asked.choices[0].change.values)
    assert build.condition(ring).status == status
    assert AuditEntry.objects.filter(action=CONFIRMED).count() == 1


def test_an_answer_holds_for_no_other_outcome_and_is_not_saved(store, read, ring):
    values = question(store, LIMIT.format(2)).choices[0].change.values
    assert "ok, 50%" in question(store, LIMIT.format(3), values=values).cause
    assert mapping_to_keep(read(LIMIT.format(2), values=values).report).values == {}


def test_the_sheets_own_bad_reading_is_not_hidden_by_its_limit(store, site):
    build.record(build.ring(site), "tilt", "2024-03-01", 0, {"1": "0.2"})
    text = "site,machine,tilt_limit,date,hours,tilt 1 (mm)\nNorth,TC-1,3 mm,2024-09-25,900,1.7\n"
    assert "from critical (wear: replace, 109.4% of 1.3716 mm) to ok" in question(store, text).cause


@pytest.mark.parametrize("limit", ["1", "1.45"])
def test_the_same_or_a_worse_verdict_is_not_asked_about(store, ring, limit):
    store(LIMIT.format(limit))
    assert build.condition(ring).status == "replace"


def test_the_page_asks_before_it_offers_to_store(client, manager, ring, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    url = upload(client, manager, LIMIT.format(3)).url
    page = client.get(url).text
    assert "make 1 stored ring look better" in page
    assert "Store this sheet" not in page
    assert "Store this sheet" in press(client, url, "The sheet is right")


@pytest.mark.parametrize("headings", ["machine_make,machine_model,serial", "Make,Model,Serial"])
def test_a_moved_rings_serial_is_not_taken_for_its_machines(store, headings):
    head = "site,machine,{},date,hours,kind,point,value,unit\n"
    play = "North,{0},,,S4,{1},tilt,front,1.5,mm\nNorth,{0},,,S4,{1},tilt,rear,1.5,mm\n"
    lift = "North,J-2,JLG,600AJ,S4,2024-03-01,0,installed,,,\n" + play.format("J-2", "2024-09-01,9")
    store(head.format("machine_make,machine_model,serial") + lift)
    moved = head.format(headings) + "North,X-2,Cat,336D,S4,2024-09-11,0,installed,,,\n"
    moved += play.format("X-2", "2024-09-11,0")
    asked = question(store, moved)
    if "Serial" in headings:
        assert "Whose serial number" in asked.cause
        asked = question(store, moved, columns=asked.choices[1].change.columns)
    assert "J-2, moved to X-2, from critical (wear: replace, 107.1% of 1.4 mm)" in asked.cause


@pytest.mark.parametrize("row", ["A8-17P1DU,2024-09-28,installed", ",2024-09-28,removed"])
def test_a_sheet_that_takes_a_ring_off_says_how_it_stands(read, ring, row):
    check_import(sheet := read(f"site,machine,model,date,kind\nNorth,TC-1,{row}\n"), None)
    said = "takes the stored ring off TC-1, where it is critical (wear: replace, 109.4%"
    assert any(said in notice for notice in sheet.report.notices)


@pytest.fixture
def strict(store, site):
    """An import whose limit of 0.25 mm condemns a ring with 0.5 mm of wear."""
    build.wear(build.ring(site), "0.5")
    return store(LIMIT.format("0.25"))[1]


def test_the_page_asks_before_voiding_takes_a_strict_limit_back(client, manager, strict):
    client.force_login(manager)
    answer = OpenForm(client, f"/sheets/imports/{strict.pk}/void/").send(reason="Wrong file")
    assert "would make 1 ring look better" in answer.text
    assert SheetImport.objects.get().voided_at is None


def test_the_command_names_the_rings_that_voiding_has_helped(strict, capsys, monkeypatch):
    monkeypatch.setattr(imports, "open_database", lambda: None)
    assert imports.run(SimpleNamespace(void=strict.pk, reason="Wrong file")) == 0
    printed = capsys.readouterr().out
    assert "TC-1 goes from critical (wear: replace, 200% of 0.25 mm) to ok" in printed
