"""One serial in two places is asked about: the second would begin without the first's wear."""

from types import SimpleNamespace

import pytest
from django.db import transaction

from fleet.models import Machine, Ring
from sheets.faults import SheetError
from tests.sheets.storing.test_exporting import exported
from tests.support import build

pytestmark = pytest.mark.usefixtures("autumn_2024")
HEAD = "Site,Machine,Make,Model,Serial,Date,Hours,Kind,Point,Value,Unit\n"
OF_RINGS, OF_MACHINES = ({"Serial": field} for field in ("serial", "machine_serial"))


def play(machine, serial, mm="0.5", day="2024-09-20"):
    """JLG allows 1.4 mm in all."""
    return f"North,{machine},JLG,600AJ,{serial},{day},300,tilt,rear,{mm},mm\n"


def change(machine, kind):
    return f"North,{machine},JLG,600AJ,R-A,2024-08-01,300,{kind},,,\n"


WORN = play("L1", "R-A", "1.6", "2024-06-01")


def question(store, rows, **options):
    with pytest.raises(SheetError) as caught:
        store(HEAD + rows, **options)
    [asked] = caught.value.faults
    return SimpleNamespace(cause=asked.cause, answers=[each.change for each in asked.choices])


@pytest.mark.parametrize(
    ("first", "second", "whose"),
    [
        ({}, {}, "L1"),
        (OF_MACHINES, OF_MACHINES, "L1"),
        (OF_RINGS, {}, "a ring of L1"),
        ({}, OF_RINGS, "the machine L1"),
    ],
)
def test_a_later_sheet_has_it_on_another_machine(store, first, second, whose):
    store(HEAD + WORN, columns=first)
    asked = question(store, play("L2", "r-a"), columns=second)
    assert asked.cause.startswith(f"'r-a' is also the serial of {whose}. ")
    assert Machine.objects.count() == 1
    store(HEAD + play("L2", "r-a"), columns=second, values=asked.answers[-1].values)
    store(HEAD + play("L2", "r-a", day="2024-09-21"), columns=second)  # it is not asked again
    assert Machine.objects.count() == 2


def test_the_advice_brings_the_wear_along(store, status):
    store(HEAD + WORN)
    moved = change("L2", "installed") + play("L2", "R-A")
    assert "a 'removed' and an 'installed' row" in question(store, moved, columns=OF_RINGS).cause
    store(HEAD + change("L1", "removed") + moved, columns=OF_RINGS)
    assert [(ring["machine"], ring["overall"]) for ring in status()] == [("L2", "critical")]


@pytest.mark.parametrize("second", [play("L2", "R-A"), play("L1", "R-N")])
def test_in_one_sheet_they_may_be_the_rings(store, second):
    columns = question(store, WORN + second).answers[0].columns
    assert columns == OF_RINGS
    assert "'installed' row" in question(store, WORN + second, columns=columns).cause


@pytest.mark.parametrize("serials", [("S1", "S2"), ("n/a", "N/A"), ("", ""), ("?", "?")])
def test_other_serials_or_none_need_no_question(store, serials):
    store(HEAD + play("L1", serials[0]) + play("L2", serials[1]))
    assert Machine.objects.count() == 2


def test_a_ring_may_go_by_the_serial_of_its_own_machine(store):
    store(HEAD + WORN)
    store(HEAD + play("L1", "R-A", "1.6"), columns=OF_RINGS)
    assert Machine.objects.get().rings.get().serial == "R-A"


def test_an_export_is_not_asked_about(store, site):
    with transaction.atomic():
        for name in ("L1", "L2", "L3"):
            build.ring(site, name)
        Ring.objects.filter(machine__name="L1").update(serial="S1")
        build.machine(site, "Bare")
        Machine.objects.exclude(name="L1").update(serial="S1")
        data = exported("csv")
        transaction.set_rollback(True)
    store(data)
    assert Machine.objects.filter(serial="S1").count() == 3
