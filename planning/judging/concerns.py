"""What a ring's history calls for beyond its routine tasks. Each concern is kept as a finding."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from catalog.limits import Limit
from catalog.units import plain_number
from fleet.rings.setup import SIDES, Setup
from inspections import kinds
from inspections.entry import Entry
from inspections.readings import SYMPTOMS
from inspections.rules import doubts
from inspections.rules.bolts import Bolts, in_ring_order
from inspections.rules.doubting.requests import open_requests
from inspections.rules.doubting.swaps import on_either_ring
from inspections.rules.doubts import Doubt, Kind
from inspections.rules.life import Life
from inspections.rules.maker_test.stop_check import stop_readings
from inspections.rules.maker_test.symptoms import open_symptoms
from inspections.rules.upkeep import damaged_seals, grease_excesses, unjudged_sample
from inspections.rules.verdict import REPLACE, Verdict
from planning.forecasting.estimate import NoForecast
from planning.forecasting.ring_forecast import Outlook
from planning.judging.commissioning import judge_installation

OVER_LIMIT = "over-limit"
STOP_CHECK = "stop-check"
BOLTS_TO_REPLACE = "bolts-to-replace"
BOLTS_LOOSE = "bolts-loose"
BOLTS_UNJUDGED = "bolts-unjudged"
BOLTS_QUERIED = "bolts-queried"
OVERLOAD = "overload"
CORRECTION_REQUESTED = Kind.CORRECTION_REQUESTED.value
ACCELERATING = "accelerating-wear"
SUSPECT_READING = Kind.SUSPECT.value
WHICH_RING = "which-ring"
AFTER_REMOVAL = "after-removal"
SYMPTOM = "symptom"
COMMISSIONING_FAILED = "commissioning-failed"
DAMAGED_SEAL = "damaged-seal"
GREASE = "grease-sample"
GREASE_UNJUDGED = "grease-unjudged"
METER_QUERIED = "meter-queried"

# Most urgent first.
LABELS = {
    STOP_CHECK: "Stop the crane",
    OVER_LIMIT: "Ring over its limit",
    BOLTS_TO_REPLACE: "Bolts to replace",
    BOLTS_LOOSE: "Bolts to retighten",
    BOLTS_QUERIED: "Bolt reading queried",
    SYMPTOM: "Symptom to inspect",
    COMMISSIONING_FAILED: "Commissioning failed",
    OVERLOAD: "Overloaded",
    ACCELERATING: "Accelerating wear",
    DAMAGED_SEAL: "Damaged seal",
    GREASE: "Grease over its limit",
    **{kind.value: label for kind, label in doubts.LABELS.items()},
    WHICH_RING: "Old ring or new?",
    AFTER_REMOVAL: "Record after removal",
    BOLTS_UNJUDGED: "Bolts not judged",
    METER_QUERIED: "Hour reading queried",
    GREASE_UNJUDGED: "Grease sample not judged",
}
# A first measurement has its task, and a record on an old ring has a finding there.
_WITHOUT_A_FINDING = (Kind.NOT_MEASURED, Kind.ON_OLD_RING)
MOST_DOUBTS_NAMED = 3
MOST_BOLTS_NAMED = 12


class Concern(NamedTuple):
    kind: str
    summary: str
    evidence: Entry | None


def concerns_in_service(
    life: Life, setup: Setup, verdict: Verdict, bolts: Bolts, outlook: Outlook | NoForecast
) -> Iterator[Concern]:
    """At most one of each kind."""
    yield from _stop_check(life, setup)
    yield from _wear(verdict, outlook)
    yield from _bolts(bolts, setup)
    yield from doubt_concerns([*verdict.doubts, *_other_requests(life)])
    yield from _symptoms(life)
    yield from _commissioning(life, setup, verdict)
    if setup.overloads:
        yield Concern(OVERLOAD, " ".join(setup.overloads), None)
    if damaged := damaged_seals(life.entries):
        first = min(damaged.values(), key=lambda entry: entry.date)
        yield Concern(DAMAGED_SEAL, f"Found damaged on {first.date}: repair or replace it.", first)
    if excesses := grease_excesses(life.entries, setup.policy):
        found = "; ".join(f"{e.name} {e.found}, limit {e.limit}" for e in excesses)
        yield Concern(GREASE, f"The latest sample has {found}.", excesses[0].entry)
    if unjudged := unjudged_sample(life.entries, setup.policy):
        sample, names = unjudged
        found = " and ".join(f"{name} {sample.readings[name]}" for name in names)
        summary = f"The sample of {sample.date} ({found}) is not judged: the site has no limit."
        yield Concern(GREASE_UNJUDGED, summary, sample)
    if life.present and (queries := life.present.meter.queries):
        more = f" (and {len(queries) - 1} more)" if len(queries) > 1 else ""
        summary = f"{queries[0].reason}{more}. Is it a typo, a rollover or a new meter?"
        yield Concern(METER_QUERIED, summary, queries[0].entry)


def doubt_concerns(found: Iterable[Doubt]) -> Iterator[Concern]:
    """One for each kind."""
    by_kind: dict[Kind, list[Doubt]] = {}
    for doubt in found:
        if doubt.kind not in _WITHOUT_A_FINDING:
            by_kind.setdefault(doubt.kind, []).append(doubt)
    for kind, same in by_kind.items():
        causes = " ".join(doubt.cause for doubt in same[:MOST_DOUBTS_NAMED])
        yield Concern(kind.value, f"{causes} {same[0].remedy}", same[0].entry)


def _other_requests(life: Life) -> list[Doubt]:
    return sorted({r.doubt for r in open_requests(life.entries) if not r.is_about_wear})


def stray_records(life: Life) -> Iterator[Concern]:
    if unplaced := on_either_ring(life):
        yield Concern(
            WHICH_RING,
            f"Work of {unplaced[0].date} arrived after this ring was replaced that day. "
            "A manager must say whether it was done on the old ring or the new one.",
            unplaced[0],
        )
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
        how = "at" if worst.share == 1 else "over"
        yield Concern(
            OVER_LIMIT,
            f"{kinds.LABELS[worst.entry.kind]} at point {worst.worst.name} is {how} the limit of "
            f"{limit.printed} ({limit.source}). Consult the maker and replace the ring.",
            worst.entry,
        )
    if isinstance(outlook, Outlook) and outlook.accelerating:
        method = next(m for m in verdict.methods if m.method == outlook.method)
        summary = "Wear is growing faster than before. Check the greasing, the seals and the loads."
        yield Concern(ACCELERATING, summary, method.measurements[-1].entry)


def _stop_check(life: Life, setup: Setup) -> Iterator[Concern]:
    if (found := stop_readings(life, setup.test)) and setup.test and setup.test.stop_check:
        entry, point, mm = found[0]
        yield Concern(
            STOP_CHECK,
            f"B less A is {plain_number(mm)} mm at point {point} on {entry.date}, and the maker "
            f"allows {setup.test.stop_check.over_mm} mm. Stop using the crane, and ask the maker.",
            entry,
        )


def _symptoms(life: Life) -> Iterator[Concern]:
    found, damage = open_symptoms(life.entries)
    named = [f"{label} on {found[name].date}" for name, label in SYMPTOMS.items() if name in found]
    words = [f"Found: {'; '.join(named)}."] if named else []
    if damage:
        by, what = (damage.readings.get(name, "").rstrip(".") for name in ("by", "found"))
        words.append(f"{by} found the ring damaged on {damage.date}: {what}. Consult the maker.")
    else:
        words.append("Have the ring inspected, whatever its wear.")
    if first := min(found.values(), key=lambda entry: entry.date, default=damage):
        yield Concern(SYMPTOM, " ".join(words), first)


def _commissioning(life: Life, setup: Setup, verdict: Verdict) -> Iterator[Concern]:
    if (done := judge_installation(life, setup.spec, verdict)) and done.failed_in:
        failed = (step for step in done.judgement.results if step.verdict == "failed")
        named = "; ".join(f"{step.check['label']}: {step.reason}" for step in failed)
        yield Concern(COMMISSIONING_FAILED, f"{named}. Put it right.", done.failed_in)


def _bolts(bolts: Bolts, setup: Setup) -> Iterator[Concern]:
    if bolts.to_replace and bolts.last_failure:
        summary = f"Replace {_named(bolts.to_replace, setup)}."
        if bolts.replace_all:
            summary = "Replace all bolts of both circles."
        elif setup.replaces_loose_bolts and not bolts.failed:
            summary += " The machine's manual replaces a loose bolt. Do not retighten it."
        elif not all(setup.circle(side).count for side in SIDES):
            summary += (
                " The bolt count is not known: the last bolt neighbours the first, "
                "and if a fifth of a circle has failed, replace all."
            )
        yield Concern(BOLTS_TO_REPLACE, summary, bolts.last_failure)
    if loose := bolts.loose.keys() - bolts.to_replace:
        yield Concern(BOLTS_LOOSE, f"Retighten {_named(loose, setup)}.", bolts.checks[-1].entry)
    if bolts.queried:
        yield Concern(
            BOLTS_QUERIED,
            f"The reading for {_named(bolts.queried, setup)} is over 120% of the prescribed "
            "value: a wrong unit, or a stretched bolt. Check again, or correct the record.",
            next(c.entry for c in reversed(bolts.checks) if c.results.keys() & bolts.queried),
        )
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
