"""A worn ring that moves is followed by its serial, however that is headed or spelled."""

import pytest

from fleet.models import Ring
from sheets.faults import SheetError

pytestmark = pytest.mark.usefixtures("autumn_2024")
# 1.6 mm on Alpha and 0.05 mm on Bravo, of Rotek's 0.054 in.
WORN = [("Bravo", "replace", 120.3)]
ON_ALPHA = """\
Alpha,A8-17P1DU,{},2022-01-10,0,installed,,,
Alpha,A8-17P1DU,{},2022-01-10,0,tilt,1,0.2,mm
Alpha,A8-17P1DU,{},2024-01-10,2000,tilt,1,1.8,mm
Alpha,A8-17P1DU,{},2024-06-01,2100,removed,,,
"""
ON_BRAVO = """\
Bravo,A8-17P1DU,{},2024-06-10,0,installed,,,
Bravo,A8-17P1DU,{},2024-06-10,0,tilt,1,0.3,mm
Bravo,A8-17P1DU,{},2024-09-10,400,tilt,1,0.35,mm
"""


def sheet(heading, alpha="SR-4471", bravo="SR-4471"):
    stays = ((ON_ALPHA, alpha), (ON_BRAVO, bravo))
    rows = "".join(stay.replace("{}", cell) for stay, cell in stays if cell)
    return f"Machine,Model,{heading},Date,Hours,Kind,Point,Value,Unit\n{rows}"


def answers(store, text):
    with pytest.raises(SheetError) as caught:
        store(text)
    [asked] = caught.value.faults
    return [each.change for each in asked.choices]


@pytest.fixture
def verdicts(status):
    return lambda: [(r["machine"], r["status"], r["wear"]["percent"]) for r in status()]


@pytest.mark.parametrize(
    "heading",
    [
        *("Bearing S/N", "Slew ring serial no.", "Serial number of the slewing ring", "Ser. #"),
        *("Seriennummer Drehkranz", "N° de série de la couronne", "Serienummer draaikrans"),
    ],
)
def test_a_heading_that_says_so_is_read(store, verdicts, heading):
    store(sheet(heading))
    assert verdicts() == WORN


@pytest.mark.parametrize("heading", ["Gearbox serial", "Serial of the hook bearing"])
def test_another_parts_serial_is_not_the_rings(store, heading):
    store(sheet(heading, "G-100", "G-200"))
    assert [ring.serial for ring in Ring.objects.all()] == ["", ""]


@pytest.mark.parametrize("bare", ["Serial", "serial", "S/N"])
def test_the_rings_own_heading_wins_over_a_bare_one(store, verdicts, bare):
    store(sheet(f"{bare},Ring serial", "C-100,SR-4471", "C-200,SR-4471"))
    assert verdicts() == WORN


@pytest.mark.parametrize("heading", ["Ring ID", "Bearing No", "Lager-Nr.", "Stamped", "Kennung"])
def test_any_other_column_that_goes_with_it_is_asked_about(store, verdicts, heading):
    store(sheet(heading), columns=answers(store, sheet(heading))[0].columns)
    assert verdicts() == WORN


@pytest.mark.parametrize("cell", ["R7", "7", "Blue"])
def test_however_short_its_name(store, verdicts, cell):
    text = sheet("Ring ID", cell, cell)
    store(text, columns=answers(store, text)[0].columns)
    assert verdicts() == WORN


def test_a_swap_with_no_row_for_it_is_asked_about(store):
    visits = [("A", "R1", "2023"), ("B", "R2", "2023"), ("A", "R2", "2024"), ("B", "R1", "2024")]
    rows = [f"{name},A8-17P1DU,{ring},{year}-03-01,0.2\n" for name, ring, year in visits]
    head = "Machine,Model,Ring ID,Date,Tilt (mm)\n"
    assert answers(store, head + "".join(rows))[0].columns == {"Ring ID": "serial"}
    store(head + "".join(rows[:2]))
    assert Ring.objects.count() == 2


def on_fitting_alone(text, cell):
    rows = text.splitlines(keepends=True)
    return "".join(row if "installed" in row else row.replace(cell, "") for row in rows)


@pytest.mark.parametrize("cell", ["SR-4471", "884471"])
def test_also_if_it_is_given_only_on_fitting_or_was_left_out_before(store, verdicts, cell):
    text = on_fitting_alone(sheet("Matricola ralla", cell, cell), cell)
    with pytest.raises(SheetError, match="one ring that moved") as caught:
        store(text, columns={"Matricola ralla": "ignore"})
    store(text, columns=caught.value.faults[0].choices[0].change.columns)
    assert verdicts() == WORN


def test_a_later_sheet_has_a_stored_serial_under_another_heading(store, verdicts):
    store(sheet("Ring serial", bravo=""))
    later = sheet("Kennung", alpha="")
    store(later, columns=answers(store, later)[0].columns)
    assert verdicts() == WORN


FORM = """\
{}
Machine,{}
Model,A8-17P1DU
Method,Tilting clearance (mm)
Measuring point,Base,I
1,0.30,1.10
Date,{}

"""


def forms(first, second):
    return FORM.format(first, "Alpha", "2022-01-15,2022-12-15") + FORM.format(
        second, "Bravo", "2023-02-16,2024-09-20"
    )


def test_a_label_at_the_head_of_a_form_is_not_of_the_form_above(store, status):
    store(forms("Inspector,Kim", "Limit,0.5 mm"))
    # 0.8 mm on each.
    assert [(r["machine"], r["wear"]["percent"]) for r in status()] == [
        ("Alpha", 58.3),
        ("Bravo", 160),
    ]


ELSEWHERE = {
    "labels": forms("Stamped no.,SR-4471", "Bearing ref,SR-4471"),
    "remarks": sheet("Remarks", "ring S/N SR-4471", "took ring SR-4471 from Alpha"),
    "the place": sheet("Ring"),
}


@pytest.mark.parametrize("case", ELSEWHERE)
def test_a_number_anywhere_else_is_asked_about_until_they_are_called_two(store, case):
    with pytest.raises(SheetError, match="one ring that moved") as caught:
        store(ELSEWHERE[case])
    store(ELSEWHERE[case], values=caught.value.faults[0].choices[-1].change.values)
    store(ELSEWHERE[case])
    assert Ring.objects.count() == 2


def test_so_it_is_beside_the_machines_bare_serial(store, verdicts):
    text = sheet("Serial,Ring ID", "C-100,SR-4471", "C-200,SR-4471")
    store(text, columns=answers(store, text)[0].columns)
    assert verdicts() == WORN


def test_a_ring_that_is_fitted_under_a_number_is_asked_about_before_it_moves(store, verdicts):
    for part in (sheet("Ring ID", bravo=""), sheet("Ring ID", alpha="")):
        store(part, columns=answers(store, part)[0].columns)
    assert verdicts() == WORN


TWO_RINGS = {
    "other cells": sheet("Stamped", "SR-4471", "SR-4472"),
    "a part number": sheet("Bearing part number", "RK-100447", "RK-100447"),
    "remarks on a job": sheet("Remarks", "job 88120", "job 88120"),
    "a gauge": sheet("Gauge", "DG-400", "DG-400"),
    "on both at once": sheet("Contract", "K-200", "K-200").replace("2024-06-10", "2023-06-10"),
    "the next one made": sheet("Ring serial", "SR-4471", "SR-4472"),
    "a last zero": sheet("Ring serial", "SR-4470", "SR-447"),
}


@pytest.mark.parametrize("case", TWO_RINGS)
def test_two_rings_need_no_question(store, case):
    store(TWO_RINGS[case])
    assert Ring.objects.count() == 2


@pytest.mark.parametrize(
    "slip", ["SR 4471", "SR4471", "SR-004471", "SR-447l", "4471", "SR-4471 (ex A)"]
)
@pytest.mark.parametrize("is_stored", [False, True])
def test_a_slip_in_the_serial_is_asked_about(store, verdicts, slip, is_stored):
    if is_stored:
        store(sheet("Ring serial", bravo=""))
    text = sheet("Ring serial", "" if is_stored else "SR-4471", slip)
    store(text, values=answers(store, text)[0].values)
    assert verdicts() == WORN


def test_two_that_are_only_alike_are_asked_about_once(store):
    text = sheet("Ring serial", "4471", "004471")
    store(text, values=answers(store, text)[1].values)
    store(text)
    assert Ring.objects.count() == 2
