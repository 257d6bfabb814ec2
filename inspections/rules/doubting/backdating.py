"""Wear records that arrived dated before a stored base. A mistyped year looks just like that."""

from collections.abc import Iterator
from itertools import groupby

from inspections import kinds
from inspections.entry import CORRECTION, Entry
from inspections.rules.decisions import about_date, is_confirmed
from inspections.rules.doubts import Action, Doubt, Kind
from inspections.rules.life import Life
from inspections.rules.measurements import Measurement, Series
from inspections.rules.meter import HOURS_A_DAY


def backdated(every_series: list[Series], life: Life) -> list[list[Entry]]:
    """Those that no manager has decided on, by arrival. A sheet's records arrive together."""
    ranked = [
        (found, series, rank)
        for series in every_series
        for rank, found in enumerate(series.measurements)
    ]
    ranked.sort(key=lambda item: item[0].entry.received)
    bases: dict[Series, int] = {}  # the rank of each base as it stood
    arrivals = []
    for _, together in groupby(ranked, key=lambda item: item[0].entry.received):
        stood = dict(bases)
        days = [series.measurements[rank].entry.date for series, rank in stood.items()]
        early = []
        for found, series, rank in together:
            is_early = rank < stood.get(series, 0) or any(found.entry.date < day for day in days)
            if is_early and not _is_decided(found, life):
                early.append(found.entry)
            else:
                bases[series] = min(rank, bases.get(series, rank))
        if early:
            arrivals.append(early)
    return arrivals


def waiting_doubt(entry: Entry) -> Doubt:
    return Doubt(
        Kind.BACKDATED,
        f"{kinds.LABELS[entry.kind]} dated {entry.date} arrived after later records were stored, "
        "and would make the ring look better.",
        "A manager must correct its date, void it, or confirm that the date is right.",
        (Action.CORRECT, Action.VOID, Action.CONFIRM_DATE),
        entry,
    )


def misdated(life: Life) -> Iterator[Doubt]:
    """A sheet's row dated before the installation goes to an earlier ring. Its hours may tell."""
    stay = life.present
    if stay is None or stay.start.kind != kinds.INSTALLED or stay.start.hours is None:
        return
    start = stay.start
    earlier = [e for e in stay.meter.entries if e.date <= start.date and e.ring != start.ring]
    changes = [e.date for e in stay.meter.entries if e.kind == kinds.METER_REPLACED]
    for entry in earlier:
        is_wear_here = entry.kind in kinds.WEAR_KINDS and entry.place == start.place
        is_later = (entry.hours or 0) > stay.start.hours + HOURS_A_DAY
        if is_wear_here and is_later and not any(entry.date <= d <= start.date for d in changes):
            yield Doubt(
                Kind.BACKDATED,
                f"{kinds.LABELS[entry.kind]} dated {entry.date} counts for an earlier ring, but "
                "its hours are from after this one was fitted.",
                "A manager must correct its date and ring, or record the change of meter.",
                (Action.CORRECT, Action.VOID),
                entry,
            )


def _is_decided(found: Measurement, life: Life) -> bool:
    entry = found.entry
    return (
        found.is_assumed
        or entry.origin == CORRECTION
        or is_confirmed(life, about_date(entry), seen=entry)
    )
