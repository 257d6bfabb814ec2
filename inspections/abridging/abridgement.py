"""What the rules need of a ring's history, as long as it only grows at its end. Pure.

Old hour readings and greasings are left out. What they did to the meter is kept as its `Past`.
"""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby, islice
from operator import attrgetter
from typing import NamedTuple

from inspections import kinds
from inspections.entry import Entry
from inspections.rules.life import Life
from inspections.rules.meter import Meter, Past

LONG_HISTORY = 200  # routine records; fewer are as quick to read whole
MOST_ADDED = 60  # records; then it is abridged anew
RECENT = datetime.timedelta(14)  # a record that arrives later than this reads the whole history


class Abridgement(NamedTuple):
    entries: list[Entry]
    pasts: Mapping[str, Past]  # by machine

    def continued(self, added: list[Entry]) -> Abridgement | None:
        """None if one of them could give an old record a part to play."""
        if len(added) > MOST_ADDED or not all(map(self._follows, added)):
            return None
        return self._replace(entries=[*self.entries, *added])

    def _follows(self, entry: Entry) -> bool:
        is_move = entry.kind in (kinds.INSTALLED, kinds.REMOVED)
        names_another = "corrects" in entry.details
        return entry.date >= self.pasts[entry.machine].day and not (is_move or names_another)


def abridge(life: Life, greasing_since: datetime.date) -> Abridgement | None:
    """Of a life that has been judged, so that its meters know their views. None if it is short.

    The schedule needs each greasing from `greasing_since` on, and the last before it.
    """
    meters = {stay.start.machine: stay.meter for stay in life.fittings}
    routine = sum(_is_routine(entry) for meter in meters.values() for entry in meter.entries)
    if routine < LONG_HISTORY:
        return None
    pasts = {
        machine: meter.past_before(max(entry.date for entry in meter.entries) - RECENT)
        for machine, meter in meters.items()
    }
    needed = {entry.id for entry in _with_a_part(life, greasing_since)}
    needed |= {q.entry.id for p in pasts.values() for m in p.views.values() for q in m.queries}
    needed |= {str(e.details["corrects"]) for e in life.entries if "corrects" in e.details}
    entries = [entry for entry in life.entries if entry.machine not in meters]
    for machine, meter in meters.items():
        recent = pasts[machine].day
        entries += (
            e for e in meter.entries if e.date >= recent or e.id in needed or not _is_routine(e)
        )
    entries.sort(key=attrgetter("received"))
    kept = {entry.id for entry in entries}
    return Abridgement(entries, {machine: _only(kept, past) for machine, past in pasts.items()})


def _is_routine(entry: Entry) -> bool:
    return entry.kind in kinds.ROUTINE_KINDS and not entry.details.get("assumed")


def _with_a_part(life: Life, greasing_since: datetime.date) -> Iterator[Entry]:
    """The records that a rule reads for more than their hours."""
    yield from life.entries[-1:]  # the tally counts back from it
    yield from life.strays[:1]
    # Which record begins a stay, and whether work was done on the old ring or the new.
    days = {day for stay in life.fittings for day in (stay.start.date, stay.ended_on)}
    yield from (entry for entry in life.entries if entry.date in days)
    if (stay := life.present) is None:
        return
    # From when its records were kept.
    own = (e for e in stay.meter.entries if e.ring in ("", stay.start.ring) and _is_routine(e))
    yield from _of_first_days(2, (entry for entry in own if entry.date >= stay.start.date))
    earlier: dict[frozenset[str], list[Entry]] = {}  # by the parts greased
    for entry in stay.entries:
        if entry.kind == kinds.LUBRICATION and entry.date >= greasing_since:
            yield entry
        elif entry.kind == kinds.LUBRICATION:
            earlier.setdefault(frozenset(entry.readings), []).append(entry)
    for same in earlier.values():
        yield from (entry for entry in same if entry.date == same[-1].date)


def _of_first_days(count: int, entries: Iterable[Entry]) -> Iterator[Entry]:
    day_of = attrgetter("date")
    for _, of_a_day in islice(groupby(sorted(entries, key=day_of), day_of), count):
        yield from of_a_day


def _only(kept: set[str], past: Past) -> Past:
    def thinned(meter: Meter) -> Meter:
        runs = {key: run for key, run in meter.run_by_entry.items() if key in kept}
        return replace(meter, run_by_entry=runs)

    once = {id(meter): thinned(meter) for meter in past.views.values()}
    return Past(past.day, {name: once[id(meter)] for name, meter in past.views.items()})
