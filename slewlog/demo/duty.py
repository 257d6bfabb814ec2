"""Simulated load cases, orders, spares and one commissioning."""

import datetime

from fleet.models import Ring
from inspections import kinds, lifecycle
from inspections.recording import Draft, record
from planning.load_cases import save_case
from planning.replacement.ordering import place_order, take_delivery

_LIFT = {"application": "pedestal-crane", "free_torque": "250 ft-lb"}
_DIGGER = {"application": "mini-excavator", "axial": "65 kN", "radial": "12 kN"}
_CASES = [
    (
        "Jib crane 1",
        "Rated load",
        _LIFT | {"axial": "61000 lbf", "moment": "276000 ft-lb", "bolts_required": "27"},
    ),
    (
        "Harbour crane 6",
        "Hook",
        {"application": "harbor-crane", "weights": "20 t @ 4 m; 30 t @ -1 m"},
    ),
    (
        "Harbour crane 6",
        "Grab",
        {"application": "magnet-crane", "weights": "28 t @ 5 m; 30 t @ -1 m"},
    ),
    ("Excavator 1", "Digging", _DIGGER | {"moment": "120 kNm"}),
    ("Excavator 2", "Digging", _DIGGER | {"moment": "120 kNm"}),
]
_CONFIRMED = ("soft-zone", "new-bolts", "bolts-stage-1", "bolts-stage-2", "turns-freely")
_COMMISSIONING = {
    "flatness": "0.12",
    "backlash": "0.4",
    **dict.fromkeys((*_CONFIRMED, "raceway-greased", "gear-greased"), "yes"),
}


def add_duty_and_orders(last_day: datetime.date) -> None:
    def days_on(count: int) -> datetime.date:
        return last_day + datetime.timedelta(count)

    for machine, name, entries in _CASES:
        save_case(_ring(machine), name, entries, None)
    for machine, ordered, expected in (("Excavator 2", -10, 170), ("Ship loader 1", -200, -20)):
        ring = _ring(machine)
        model = ring.description["model"]
        place_order(ring, None, model, days_on(ordered), days_on(expected), "Simulated supplier")
    take_delivery(_ring("Ship loader 1"), None, days_on(-25), days_on(-60), "controlled", "SIM-101")
    description = {"model": "RKS.162.14.1094", "store": "roofed"}
    spare = lifecycle.add_spare(_ring("Excavator 1").site, description, None, "SIM-102")
    record(Draft(kind=kinds.PRESERVED, ring=spare, date=days_on(-175)), None)
    new = _ring("Harbour crane 7")
    day = new.records.get(kind=kinds.INSTALLED).date
    draft = Draft(kind=kinds.COMMISSIONING, ring=new, date=day, unit="mm", readings=_COMMISSIONING)
    record(draft, None)


def _ring(machine: str) -> Ring:
    return Ring.objects.get(machine__name=machine, is_fitted=True)
