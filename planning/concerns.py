"""What a ring's history calls for beyond its routine tasks. Each concern is kept as a finding."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.limits import Limit
from fleet.setup import SIDES, Setup
from inspections import kinds
from inspections.entry import Entry
from inspections.rules.bolts import Bolts, in_ring_order
from inspections.rules.life import Life
from inspections.rules.requests import open_requests
from inspections.rules.upkeep import damaged_seals, grease_excesses
from inspections.rules.verdict import REPLACE, Verdict
from inspections.rules.wear import Measurement, MethodWear
from planning.forecast import NoForecast
from planning.outlook import Outlook

OVER_LIMIT = "over-limit"
BOLTS_TO_REPLACE = "bolts-to-replace"
BOLTS_LOOSE = "bolts-loose"
BOLTS_UNJUDGED = "bolts-unjudged"
CORRECTION_REQUESTED = "correction-requested"
ACCELERATING = "accelerating-wear"
SUSPECT_READING = "suspect-reading"
AFTER_REMOVAL = "after-removal"
DAMAGED_SEAL = "damaged-seal"
GREASE = "grease-sample"
METER_QUERIED = "meter-queried"

# Most urgent first.
LABELS = {
    OVER_LIMIT: "Ring over its limit",
    BOLTS_TO_REPLACE: "Bolts to replace",
    BOLTS_LOOSE: "Bolts to retighten",
    BOLTS_UNJUDGED: "Bolts not judged",
    CORRECTION_REQUESTED: "Correction requested",
    ACCELERATING: "Accelerating wear",
    SUSPECT_READING: "Suspect reading",
    AFTER_REMOVAL: "Record after removal",
    DAMAGED_SEAL: "Damaged seal",
    GREASE: "Grease over its limit",
    METER_QUERIED: "Hour reading queried",
}
MOST_BOLTS_NAMED = 12


class Concern(NamedTuple):
    kind: str
    summary: str
    evidence: Entry


def concerns_in_service(
    life: Life, setup: Setup, verdict: Verdict, bolts: Bolts, outlook: Outlook | NoForecast
) -> Iterator[Concern]:
    """At most one of each kind."""
    yield from _wear(verdict, outlook)
    yield from _bolts(bolts, setup)
    if requests := open_requests(life.entries):
        first_request = max(requests, key=lambda request: request.is_about_wear)
        summary = " ".join(sorted(set(map(str, requests)))[:3])
        yield Concern(CORRECTION_REQUESTED, summary, first_request.target)
    if damaged := damaged_seals(life.entries):
        first = min(damaged.values(), key=lambda entry: entry.date)
        yield Concern(DAMAGED_SEAL, f"Found damaged on {first.date}: repair or replace it.", first)
    if excesses := grease_excesses(life.entries, setup.policy):
        found = "; ".join(f"{e.name} {e.found}, limit {e.limit}" for e in excesses)
        yield Concern(GREASE, f"The latest sample has {found}.", excesses[0].entry)
    if life.present and (queries := life.present.meter.queries):
        more = f" ({len(queries) - 1} more are queried)" if len(queries) > 1 else ""
        summary = f"{queries[0].reason}{more}. Is it a typo, a rollover or a new meter?"
        yield Concern(METER_QUERIED, summary, queries[0].entry)


def stray_records(life: Life) -> Iterator[Concern]:
    if life.strays:
        entry = life.strays[0]
        yield Concern(
            AFTER_REMOVAL,
            f"{kinds.LABELS[entry.kind]} of {entry.date} is dated after this ring was removed. "
            "Correct its date, or move it to the ring that it was done on.",
            entry,
        )


def _wear(verdict: Verdict, outlook: Outlook | NoForecast) -> Iterator[Concern]:
    if verdict.status == REPLACE and isinstance(limit := verdict.methods[0].limit, Limit):
        worst = verdict.methods[0].worst
        yield Concern(
            OVER_LIMIT,
            f"{kinds.LABELS[worst.entry.kind]} at point {worst.worst.name} is over the limit of "
            f"{limit.printed} ({limit.source}). Consult the maker and replace the ring.",
            worst.entry,
        )
    if suspect := next(filter(None, map(_open_suspect, verdict.methods)), None):
        summary = (
            f"Wear at point {suspect.fallen_point} on {suspect.entry.date} is less than before. "
            "Measure again; if it is the same, the earlier record or the base is wrong."
        )
        yield Concern(SUSPECT_READING, summary, suspect.entry)
    if isinstance(outlook, Outlook) and outlook.accelerating:
        method = next(m for m in verdict.methods if m.method == outlook.method)
        summary = "Wear is growing faster than before. Check the greasing, the seals and the loads."
        yield Concern(ACCELERATING, summary, method.measurements[-1].entry)


def _open_suspect(wear: MethodWear) -> Measurement | None:
    for measurement in reversed(wear.measurements):
        if measurement.is_suspect:
            return measurement
        if measurement.is_complete:
            break
    return None


def _bolts(bolts: Bolts, setup: Setup) -> Iterator[Concern]:
    if bolts.to_replace and bolts.last_failure:
        summary = f"Replace {_named(bolts.to_replace, setup)}."
        if bolts.replace_all:
            summary = "Replace all bolts of both circles."
        elif not all(setup.circle(side).count for side in SIDES):
            summary += (
                " The bolt count is not known: the last bolt neighbours the first, "
                "and if a fifth of a circle has failed, replace all."
            )
        yield Concern(BOLTS_TO_REPLACE, summary, bolts.last_failure)
    if loose := bolts.loose.keys() - bolts.to_replace:
        yield Concern(BOLTS_LOOSE, f"Retighten {_named(loose, setup)}.", bolts.checks[-1].entry)
    if bolts.unjudged:
        yield Concern(
            BOLTS_UNJUDGED,
            f"No prescribed value is known for {_named(bolts.unjudged, setup)} in the unit "
            "recorded. Enter the ring's bolt size or the machine manual's torque.",
            bolts.checks[-1].entry,
        )


def _named(bolts: set[str], setup: Setup) -> str:
    names = in_ring_order(bolts, setup)
    more = len(names) - MOST_BOLTS_NAMED
    return ", ".join(names[:MOST_BOLTS_NAMED]) + (f" and {more} more" if more > 0 else "")
