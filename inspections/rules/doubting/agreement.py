"""Whether a ring's readings agree with each other."""

from collections.abc import Iterator

from catalog.limits import DEPRESSION, TILT, Form
from fleet.policy import Policy
from inspections.rules.decisions import is_accepted
from inspections.rules.doubting.plausibility import unit_doubts
from inspections.rules.doubts import Action, Doubt, Kind
from inspections.rules.life import Life
from inspections.rules.measurements import Series


def disagreements(series: Series, life: Life, policy: Policy) -> Iterator[Doubt]:
    yield from _below_base(series, life)
    yield from unit_doubts(series, life, policy)
    for found in series.measurements:
        if found.split_point:
            yield Doubt(
                Kind.REPEATS,
                f"The repeats at point {found.split_point} on {found.entry.date} are too far "
                "apart to average, so the worst of them counts.",
                "A manager must correct the record.",
                (Action.CORRECT,),
                found.entry,
            )
    yield from _zeroed_again(series, policy)
    yield from _no_movement(series)
    yield from _suspect(series)


def _below_base(series: Series, life: Life) -> Iterator[Doubt]:
    base = series.base
    for key, low in sorted(series.below_base.items()):
        if not is_accepted(life, base.entry, seen=low[1]):
            yield Doubt(
                Kind.BELOW_BASE,
                f"The records of {low[0].date} and {low[1].date} read better at point "
                f"{series.measurements[-1].base[key].name} than the baseline of "
                f"{base.entry.date}, so wear counts from the best of them.",
                "A manager must correct or void what is wrong, or accept counting from there.",
                (Action.CORRECT, Action.VOID, Action.CORRECT_OTHER, Action.ACCEPT),
                base.entry,
                low[0],
            )
            return


def _zeroed_again(series: Series, policy: Policy) -> Iterator[Doubt]:
    """Readings from a new zero climb back in time, and then seem to agree with the earlier ones."""
    if series.method != DEPRESSION:
        return
    for found in series.measurements[:-1]:
        if (
            found.fallen_from
            and max(map(abs, found.readings_mm.values())) <= policy.gauge_scatter_mm
        ):
            yield Doubt(
                Kind.SUSPECT,
                f"The gauge is back at zero on {found.entry.date}. If it was set to zero again, "
                "later readings leave out the wear until then.",
                "A manager must correct the records from that day on, or void this one.",
                (Action.CORRECT, Action.VOID),
                found.entry,
                found.fallen_from,
            )
            return


def _no_movement(series: Series) -> Iterator[Doubt]:
    first, *later = series.measurements
    is_total_play = series.method == TILT and series.form is Form.TOTAL
    if is_total_play and not later and not any(first.readings_mm.values()):
        yield Doubt(
            Kind.SUSPECT,
            f"The dial did not move at any point on {first.entry.date}. It may have been stuck, "
            "or not touching.",
            "Check the dial and measure again.",
            (Action.MEASURE, Action.CORRECT),
            first.entry,
        )


def _suspect(series: Series) -> Iterator[Doubt]:
    """The latest record, or one that only partial records have followed."""
    for found in reversed(series.measurements):
        if found.fallen_from:
            yield Doubt(
                Kind.SUSPECT,
                f"Point {found.fallen_point} shows less wear on {found.entry.date} than on "
                f"{found.fallen_from.date}, and wear does not heal.",
                "Measure every point again. If it reads the same, a manager must correct the "
                "earlier record.",
                (Action.MEASURE, Action.CORRECT, Action.CORRECT_OTHER),
                found.entry,
                found.fallen_from,
            )
        if found.fallen_from or found.is_complete:
            return
