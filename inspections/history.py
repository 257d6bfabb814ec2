"""Reads stored records as the entries that the rules take."""

import datetime
from collections.abc import Collection, Iterable
from uuid import UUID

from django.db.models import Q, QuerySet

from fleet.models import Ring
from inspections.entry import Entry
from inspections.models import Record
from inspections.rules.life import Life, trace_life
from inspections.rules.meter import read_meter

_FIELDS = ("pk", "machine", "ring", *Entry._fields[3:])


def entries_of(records: QuerySet[Record]) -> list[Entry]:
    return [
        Entry(pk.hex, str(machine or ""), ring.hex if ring else "", *rest)
        for pk, machine, ring, *rest in records.values_list(*_FIELDS)
    ]


def entries_for(ring_ids: Collection[UUID], until: datetime.date | None = None) -> list[Entry]:
    """These rings' valid records, and those of every machine that they have been on."""
    machines = Record.objects.filter(ring__in=ring_ids).values("machine")
    records = Record.objects.valid()
    if until is not None:
        records = records.filter(date__lte=until)
    return entries_of(records.filter(Q(machine__in=machines) | Q(ring__in=ring_ids)))


def life_of(ring: Ring, entries: list[Entry] | None = None) -> Life:
    entries = entries_for([ring.pk]) if entries is None else entries
    meters = {
        machine: read_meter(entry for entry in entries if entry.machine == machine)
        for machine in {entry.machine for entry in entries}
    }
    return trace_life((entry for entry in entries if entry.ring == ring.pk.hex), meters)


def rings_touched(machine_ids: Iterable[int]) -> set[UUID]:
    """Every ring whose hours depend on these machines' meters."""
    machine_ids = list(machine_ids)
    were_on = Record.objects.filter(machine__in=machine_ids, ring__isnull=False).values_list("ring")
    are_on = Ring.objects.filter(machine__in=machine_ids).values_list("pk")
    return {pk for (pk,) in were_on.union(are_on)}
