"""A sheet's records as entries for the rules, each tied to its machine and ring."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from inspections.arrival import read_arrival
from inspections.entry import NOTHING, Entry
from sheets.mapping.records import SheetRecord
from sheets.resolving.register import Machine, Register, Ring
from sheets.sheet import Sheet

if TYPE_CHECKING:  # `assess` runs without Django
    from fleet.kinder import Standing

Placed = tuple[Entry, SheetRecord]


@dataclass(slots=True)
class History:
    sheet: Sheet
    register: Register
    placed: list[Placed] = field(default_factory=list)  # once resolved, only what is not stored
    machines: set[Machine] = field(default_factory=set)  # that the sheet names
    already_stored: int = 0
    # The machines that it gives a serial, each with the record that does.
    given_serials: dict[Machine, SheetRecord] = field(default_factory=dict)
    # The stored rings that its settings make look better, with their standing before and after.
    eased: dict[str, tuple["Standing", "Standing"]] = field(default_factory=dict)  # noqa: UP037

    @property
    def rings(self) -> list[Ring]:
        """Those that the sheet names."""
        return [ring for ring in self.register.rings.values() if ring.records]

    def all_entries(self) -> list[Entry]:
        """The stored ones, and then the sheet's."""
        return [*self.register.entries, *(entry for entry, _ in self.placed)]

    def place(
        self, records: Iterable[SheetRecord], machine: Machine | None, ring: Ring | None, place: str
    ) -> list[Entry]:
        machine_id, ring_id = machine.id if machine else "", ring.id if ring else ""
        new_id, entries = self.register.new_id, []
        for r in records:
            if ring is not None:
                ring.records.append(r)
            if r.date is not None:
                details = json.loads(r.details) if r.details else NOTHING
                what = r.kind, r.date, r.time, r.hours, r.unit, r.readings, details
                entry = Entry(r.record_id or new_id(), machine_id, ring_id, place, *what)
                if r.arrival and r.record_id:  # a row that was copied to make a new one has no id
                    received, origin, visit = read_arrival(r.arrival)
                    entry = entry._replace(received=received, origin=origin, visit=visit)
                entries.append(entry)
                self.placed.append((entry, r))
        return entries

    def add_ring(
        self, record: SheetRecord, machine: Machine | None, place: str, ring_id: str = ""
    ) -> Ring:
        site = machine.site if machine else self.register.site(record.site)
        ring = Ring(ring_id or self.register.new_id(), site, machine, place, record.serial)
        ring.is_new, ring.is_fitted = True, machine is not None
        return self.register.add_ring(ring)
