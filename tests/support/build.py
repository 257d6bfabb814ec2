"""Stores sites, people, rings and records the way the product does."""

import datetime
from decimal import Decimal

from fleet.accounts.people import add_person
from fleet.machine_types.stored import describe_machine
from fleet.models import Machine, Ring, Site
from inspections import lifecycle, recording
from planning.models import Condition


def day(text):
    return datetime.date.fromisoformat(text) if isinstance(text, str) else text


def decimal(value):
    return None if value is None else Decimal(str(value))


def site(name="North", time_zone="UTC", **policy):
    defaults = {"time_zone": time_zone, "policy_changes": policy}
    return Site.objects.get_or_create(name=name, defaults=defaults)[0]


def person(role, *sites, email=None):
    """Without sites the role holds at every site."""
    where = "-".join(f"{s.pk:06}" for s in sites) or "all"  # padded, to sort as they were made
    return add_person(email or f"{role.name.lower()}-{where}@example.org", role, sites)


def machine(site, name="TC-1"):
    return Machine.objects.get_or_create(site=site, name=name)[0]


def ring(site, name="TC-1", model="A8-17P1DU", on="2024-03-01", hours=0, place="", **description):
    new = lifecycle.add_spare(site, {"model": model, **description}, None)
    lifecycle.fit(new, machine(site, name), place, day(on), decimal(hours), None)
    return new


def typed_ring(site, machine_type, name="L-1", on="2024-03-01", place="", **description):
    """On a machine of this make and model. The ring needs no description."""
    fitted_to = machine(site, name)
    describe_machine(fitted_to, None, make="", model=machine_type)
    new = lifecycle.add_spare(site, description, None, meant_for=fitted_to)
    lifecycle.fit(new, fitted_to, place, day(on), Decimal(0), None)
    return Ring.objects.get(pk=new.pk)


def record(ring, kind, on, hours=None, readings=None, unit="mm", by=None, **more):
    draft = recording.Draft(
        ring=ring, kind=kind, date=day(on), hours=decimal(hours), unit=unit, **more
    )
    draft.readings = {point: str(value) for point, value in (readings or {}).items()}
    if kind not in ("tilt", "depression", "height", "commissioning") and unit == "mm":
        draft.unit = ""
    return recording.record(draft, by)[0]


def wear(ring, *millimetres, kind="tilt"):
    """A base of 0.2 mm on installation, then this wear at point 1 each 6 months and 1000 h."""
    start = ring.records.get(kind="installed")
    return [
        record(
            ring,
            kind,
            start.date + datetime.timedelta(183 * step),
            (start.hours or 0) + 1000 * step,
            {"1": Decimal("0.2") + Decimal(str(mm)), "2": "0.2"},
        )
        for step, mm in enumerate((0, *millimetres))
    ]


def condition(ring):
    return Condition.objects.get(ring=ring)
