"""Whether a base shows the ring as it was new, or may hide wear from before it."""

from collections.abc import Iterator
from decimal import Decimal
from operator import attrgetter

from catalog.limits import DEPRESSION, TILT, Basis, Form, Limit
from fleet.policy import Policy
from inspections import kinds
from inspections.entry import CORRECTION, CREW, Entry
from inspections.rules.decisions import is_accepted
from inspections.rules.doubts import Action, Doubt, Kind
from inspections.rules.life import Fitting, Life
from inspections.rules.measurements import (
    ZERO,
    Measurement,
    Series,
    change_mm,
    first_base,
    lengths,
)

SLIPPED_FACTOR = 5  # a misplaced decimal point gives 10
MOST_NEW_PLAY_MM = Decimal("0.55")  # half a millimetre, and a gauge's error

_ACCEPT_OR_ASSUME = "A manager can enter the baseline that the ring had when new, or accept this."
_ASSUME_OR_TOTAL = (
    "It is over the whole limit itself, so it cannot be accepted: a manager must enter the "
    "baseline that the ring had when new, or the manual's limit for total play."
)


def zero_doubts(
    series: Series, every_series: list[Series], life: Life, policy: Policy
) -> Iterator[Doubt]:
    if series.form is Form.TOTAL:
        return
    base = series.base
    if hidden := None if base.is_assumed else _time_before(series, every_series, life, policy):
        yield from _unless_accepted(*hidden, base, series, life)
    elif (cause := _looks_worn(series, every_series, life, policy)) and not is_accepted(
        life, base.entry
    ):
        yield _worn_base(cause, base)
    known = set(base.readings_mm)
    for found in series.measurements[1:]:
        if not found.readings_mm.keys() <= known:
            known |= found.readings_mm.keys()
            cause = f"The record of {found.entry.date} has points that the baseline lacks."
            yield from _unless_accepted(Kind.NEW_POINTS, cause, found, series, life)


def _worn_base(cause: str, base: Measurement) -> Doubt:
    if base.is_assumed:
        remedy = "A manager can correct it or accept it."
        return Doubt(Kind.WORN_BASE, cause, remedy, (Action.CORRECT, Action.ACCEPT), base.entry)
    remedy = "A manager can correct it, enter the ring's baseline when new, or accept it."
    actions = Action.CORRECT, Action.ASSUME, Action.ACCEPT
    return Doubt(Kind.WORN_BASE, cause, remedy, actions, base.entry)


def _unless_accepted(
    kind: Kind, cause: str, base: Measurement, series: Series, life: Life
) -> Iterator[Doubt]:
    actions: tuple[Action, ...] = (Action.INSTALLATION,) if kind is Kind.UNKNOWN_AGE else ()
    if _is_over_limit(base, series):
        actions += (Action.ASSUME, Action.ENTER_LIMIT, Action.CORRECT)
        yield Doubt(kind, cause, _ASSUME_OR_TOTAL, actions, base.entry)
    elif not is_accepted(life, base.entry):
        remedy, older = _ACCEPT_OR_ASSUME, None
        more: tuple[Action, ...] = (Action.ASSUME, Action.ACCEPT)
        if kind is Kind.UNKNOWN_AGE:
            remedy = remedy.replace("can enter", "can record the installation, enter")
        elif kind is Kind.UNMEASURED_GAP and (older := _still_usable(series)):
            remedy = f"Measure by {older.kind} too, or a manager can accept this or correct it."
            more = (Action.MEASURE, Action.ACCEPT, Action.CORRECT)
        elif kind is not Kind.LATE_BASE:
            remedy = "A manager can accept this or correct it."
            more = (Action.ACCEPT, Action.CORRECT)
        yield Doubt(kind, cause, remedy, actions + more, base.entry, older)


def _still_usable(series: Series) -> Entry | None:
    """The base of an earlier method on this machine. Measuring by that covers any gap."""
    here = (each for each in series.earlier if each.seat == series.seat)
    return next((each.base.entry for each in here if each.form is not Form.TOTAL), None)


def _is_over_limit(base: Measurement, series: Series) -> bool:
    """A moved ring's clearance is still set against its first base, so its new one hides none."""
    if series.method != TILT or series.form is not Form.INCREASE:
        return False
    known = first_base(series) if base.is_base else series.base.readings_mm
    return any(
        key not in known and mm > (base.base[key].allowed_mm or mm)
        for key, mm in base.readings_mm.items()
    )


def _time_before(
    series: Series, every_series: list[Series], life: Life, policy: Policy
) -> tuple[Kind, str] | None:
    """Running that no measurement covers."""
    base, most = series.base, policy.late_base_hours
    day = base.entry.date
    anchors = [each for each in series.earlier if each.form is not Form.TOTAL]
    shown = [m for each in anchors for m in each.until(series) if m.is_complete]
    if shown:
        last = max(shown, key=lambda m: (m.entry.date, m.entry.hours or 0))
        if _is_covered(series, anchors):
            return None
        if life.most_hours((last.entry, last.fitting), (base.entry, base.fitting)) <= most:
            return None
        return Kind.UNMEASURED_GAP, (
            f"The ring may have run over {most} h between the measurement of {last.entry.date} "
            f"and the new baseline of {day}, and the wear of those hours is not counted."
        )
    start = life.fittings[0]
    since_start = life.most_hours((start.start, start), (base.entry, base.fitting))
    if since_start + _hours_before_start(start) > most:
        return Kind.LATE_BASE, (
            f"The ring may have run over {most} h before its baseline of {day}, "
            "which may hide wear."
        )
    if _is_age_unknown(life, base, most) and _could_hide_much(series, every_series, policy):
        return Kind.UNKNOWN_AGE, (
            f"No installation is recorded, so the baseline of {day} may be of a worn ring."
        )
    return None


def _hours_before_start(first: Fitting) -> Decimal:
    """An original ring has run since its machine was new, however late it is first met."""
    if not first.is_original:
        return ZERO
    meter, added = first.meter, first.added
    assert added is not None
    runs = [meter.run_at(first.start)]
    # Only a manager's own record of the ring's early life can show that its base was early.
    if first.start.origin == CREW:
        runs.append(added.hours)
    return max(run or ZERO for run in runs)


def _is_covered(series: Series, anchors: list[Series]) -> bool:
    """While the older method is kept up, it shows the whole of the wear."""
    latest = series.measurements[-1].entry.date
    return any(
        each.seat == series.seat and m.counts_as_done and m.entry.date >= latest
        for each in anchors
        for m in each.measurements
    )


def _is_age_unknown(life: Life, base: Measurement, most_hours: int) -> bool:
    first = life.fittings[0]
    if first.start.kind == kinds.INSTALLED:
        return False
    when = base.entry if base.fitting is first else first.start
    runs = [meter.most_run_at(when) for meter in first.meter.now_and_as_of(base.entry)]
    return any(run is None or run > most_hours for run in runs)


def _could_hide_much(series: Series, every_series: list[Series], policy: Policy) -> bool:
    """Wear cannot exceed the clearance, so a small clearance is safe at any age."""
    if series.method != TILT or series.form is not Form.INCREASE:
        return True
    return _most_share(series, every_series) * 100 >= policy.plan_percent


def _most_share(series: Series, every_series: list[Series]) -> Decimal:
    """Of an increase in tilt, if the ring had no play at all when new."""
    assert isinstance(series.limit, Limit)
    allowed_mm = series.limit.value
    shares = [max(m.readings_mm.values()) / allowed_mm for m in series.measurements]
    hidden = max(series.base.readings_mm.values()) / allowed_mm
    later = (m for each in every_series if series in each.earlier for m in each.measurements)
    shares += [hidden + (m.share or ZERO) for m in later]
    return max(shares)


def _looks_worn(series: Series, every_series: list[Series], life: Life, policy: Policy) -> str:
    """A base that was taken in time, but that no new ring would give."""
    base = series.base
    *others, largest = sorted(base.base.values(), key=attrgetter("base_mm"))
    if series.method == DEPRESSION or largest.allowed_mm is None:
        return ""
    # Less than this cannot make a ring that is over its limit read `ok`.
    telling_mm = largest.allowed_mm * (100 - policy.watch_percent) / 100
    about = f"The baseline of {base.entry.date}"
    if _is_over_limit(base, series):
        return f"{about} has more play than the whole wear limit, which is unlike a new ring."
    if series.method == TILT and others:
        usual_mm = others[len(others) // 2].base_mm
        if largest.base_mm > max(usual_mm * SLIPPED_FACTOR, usual_mm + telling_mm):
            return f"{about} is far larger at point {largest.name} than at the others."
    is_large = largest.base_mm > max(MOST_NEW_PLAY_MM, telling_mm)
    if is_large and _may_be_used_and_over(series, every_series):
        return (
            f"{about} has much play for a new ring. If the ring was not new then, "
            "it may be over its limit."
        )
    if _wear_as_predecessor(base) > telling_mm:
        return f"{about}, the day that the ring was changed, looks like a reading of the old ring."
    return ""


def _may_be_used_and_over(series: Series, every_series: list[Series]) -> bool:
    """By the ring maker's table only: a machine manual's test may take in other play too."""
    limit = series.limit
    is_table = isinstance(limit, Limit) and limit.basis is not Basis.CUSTOM
    if series.method != TILT or series.earlier or series.base.is_assumed or not is_table:
        return False
    return _most_share(series, every_series) > 1


def _wear_as_predecessor(base: Measurement) -> Decimal:
    """What this record would show if it were of the ring that left its seat that day."""
    entry, start = base.entry, base.fitting.start
    if entry.date != start.date or entry.origin == CORRECTION or base.is_assumed:
        return ZERO
    others = [e for e in base.fitting.meter.entries if e.ring != entry.ring]
    left = {e.ring for e in others if _is_removal_from(e, entry)}
    theirs = [e for e in others if e.ring in left and e.kind == entry.kind and e.date < entry.date]
    if not theirs or _is_known_after(entry, start):
        return ZERO
    old_base = lengths(min(theirs, key=attrgetter("date")))
    shared = old_base.keys() & base.readings_mm.keys()
    changes = (change_mm(entry.kind, old_base[key], base.readings_mm[key]) for key in shared)
    return max(changes, default=ZERO)


def _is_removal_from(other: Entry, entry: Entry) -> bool:
    return (other.kind, other.date, other.place) == (kinds.REMOVED, entry.date, entry.place)


def _is_known_after(entry: Entry, installation: Entry) -> bool:
    if entry.time and installation.time:
        return entry.time > installation.time
    return installation.hours is not None and (entry.hours or 0) > installation.hours
