"""Whether the limit that a method is judged by can be relied on."""

from collections.abc import Iterator
from decimal import Decimal

from catalog.limits import TILT, Basis, Form, Limit, NoLimit, table_limit
from catalog.units import plain_number
from fleet.rings.setup import Setup
from inspections import kinds
from inspections.rules.decisions import about_limit, is_confirmed
from inspections.rules.doubting.plausibility import LARGEST_LIMIT_MM
from inspections.rules.doubts import Action, Doubt, Kind
from inspections.rules.life import Life
from inspections.rules.wear import MethodWear

MOST_TIMES_THE_TABLE = 3
_ENTER = "A manager must enter the limit from the machine's manual."


def limit_doubts(wear: MethodWear, setup: Setup, life: Life) -> Iterator[Doubt]:
    limit, latest = wear.limit, wear.measurements[-1]
    label = kinds.LABELS[wear.method].lower()
    if isinstance(limit, NoLimit):
        cause = f"No limit for {label}. {limit.reason}"
        yield Doubt(Kind.NO_LIMIT, cause, _ENTER, (Action.ENTER_LIMIT,), latest.entry)
        return
    if limit.basis is not Basis.CUSTOM:
        return
    if zeros := sorted(p.name for p in latest.base.values() if p.allowed_mm is None):
        cause = f"The baseline at point {zeros[0]} is zero, so a multiple of it is no limit."
        remedy = "A manager must enter the limit in another form."
        yield Doubt(Kind.NO_LIMIT, cause, remedy, (Action.ENTER_LIMIT,), latest.entry)
    allowed_mm = max(point.allowed_mm or Decimal(0) for point in latest.base.values())
    table = table_limit(setup.spec, wear.method)
    if limit.is_shipped and isinstance(table, Limit) and table.basis is Basis.BORROWED:
        table = NoLimit("Another maker's table is no reason to doubt the machine's manual.")
    too_large = _why_too_large(allowed_mm, table) or _why_over_the_manual(wear, setup)
    if too_large and not is_confirmed(life, about_limit(wear.method, limit)):
        yield Doubt(
            Kind.LARGE_LIMIT,
            f"The limit of {limit.printed} for {label} is {too_large}.",
            "A manager must check it against the manual, and correct or confirm it.",
            (Action.ENTER_LIMIT, Action.CONFIRM_LIMIT),
            latest.entry,
        )
    if wear.method == TILT and not limit.is_form_stated:
        over = [m for m in wear.measurements if max(m.readings_mm.values()) > limit.value]
        if over:
            yield Doubt(
                Kind.LIMIT_FORM,
                f"The limit of {limit.printed} is taken as an increase over the baseline. If it "
                f"is total play, the ring has been over it since {over[0].entry.date}.",
                "A manager must say which it is.",
                (Action.STATE_FORM,),
                over[0].entry,
            )


def overridden_play_mm(setup: Setup) -> Decimal | None:
    """The most play that any manual of the machine allows, where another limit stands in for it."""
    limit, manuals = setup.limits[TILT], setup.shipped_type.manuals if setup.shipped_type else ()
    if not isinstance(limit, Limit) or limit.is_shipped:
        return None
    totals = (m.limit.value for m in manuals if m.limit and m.limit.form is Form.TOTAL)
    return max(totals, default=None)


def _why_over_the_manual(wear: MethodWear, setup: Setup) -> str:
    most_mm = overridden_play_mm(setup) if wear.method == TILT else None
    if most_mm is None or (wear.worst.share or 0) > 1:
        return ""
    if all(max(m.readings_mm.values()) <= most_mm for m in wear.measurements):
        return ""
    return (
        f"looser than the {plain_number(most_mm)} mm of total play in the manual of the "
        f"{setup.machine_type}, which the ring is over"
    )


def _why_too_large(allowed_mm: Decimal, table: Limit | NoLimit) -> str:
    if isinstance(table, Limit) and allowed_mm > table.value * MOST_TIMES_THE_TABLE:
        return f"over three times the {table.printed} of {table.table} for this ring"
    return "more than any maker's table allows" if allowed_mm > LARGEST_LIMIT_MM else ""
