"""Work that may have been done on the ring's successor."""

from collections.abc import Iterator

from inspections import kinds
from inspections.entry import CORRECTION, Entry
from inspections.rules.doubts import Action, Doubt, Kind
from inspections.rules.life import Fitting, Life

# All that can hold bad news of a ring.
_NOT_WORK = kinds.MANAGER_KINDS | kinds.MACHINE_KINDS | {kinds.PRESERVED}


def on_either_ring(life: Life) -> list[Entry]:
    """Records of the day that the ring was replaced, which arrived after the replacement.

    A tablet that was offline still names the old ring, whichever of the two its crew worked on.
    """
    found = []
    for stay in life.fittings:
        if stay.end is None or not successor(stay.end, stay.meter.entries):
            continue
        found += [entry for entry in stay.entries if _follows_swap(entry, stay.end)]
    return found


def left_on_old_rings(life: Life) -> Iterator[Doubt]:
    """Checks that were entered on a ring before this one, though they may be of this."""
    for stay in life.fittings:
        yield from _left_during(stay)


def _left_during(stay: Fitting) -> Iterator[Doubt]:
    start = stay.start
    others = [
        entry
        for entry in stay.meter.entries
        if entry.ring not in ("", start.ring) and entry.place == start.place
    ]
    removals = {e.ring: e for e in others if (e.kind, e.date) == (kinds.REMOVED, start.date)}
    long_gone = {e.ring for e in others if e.kind == kinds.REMOVED and e.date < start.date}
    long_gone -= removals.keys()
    checks = [entry for entry in others if entry.kind in kinds.CHECK_KINDS]
    when = f"has been in its place since {start.date}"
    if stay.ended_on is not None:
        when = f"was in its place from {start.date} to {stay.ended_on}"
        fitted = [e.date for e in others if e.kind == kinds.INSTALLED and e.date > start.date]
        until = min([stay.ended_on, *fitted])
        # The last day is shared with the next ring, whose checks are its own.
        gone = (long_gone | removals.keys()) - {successor(start._replace(date=until), others)}
        checks = [e for e in checks if e.date < until or (e.date == until and e.ring in gone)]
    for entry in checks:
        about = f"{kinds.LABELS[entry.kind]} of {entry.date} was entered on"
        if entry.date > start.date or (entry.date == start.date and entry.ring in long_gone):
            yield Doubt(
                Kind.ON_OLD_RING,
                f"{about} another ring, though this one {when}.",
                "A manager must move it to this ring, void it, or correct the date that is wrong.",
                (Action.MOVE, Action.CORRECT, Action.VOID),
                entry,
            )
        elif entry.ring in removals and _follows_swap(entry, removals[entry.ring]):
            yield Doubt(
                Kind.ON_OLD_RING,
                f"{about} the old ring after this one had replaced it that day.",
                "A manager must say which ring it was done on.",
                (Action.SAY_WHICH,),
                entry,
            )


def _follows_swap(entry: Entry, removal: Entry) -> bool:
    is_open = entry.kind not in _NOT_WORK and entry.origin != CORRECTION
    return is_open and entry.date == removal.date and entry.received > removal.received


def successor(entry: Entry, of_machine: list[Entry]) -> str:
    """The key of another ring that was fitted in this record's place on its day, or nothing."""
    wanted = kinds.INSTALLED, entry.date, entry.place
    fitted = (e.ring for e in of_machine if (e.kind, e.date, e.place) == wanted)
    return next((ring for ring in fitted if ring != entry.ring), "")
