"""Everything that follows from a ring's records. `slewlog assess` and the server both call this."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from fleet.rings.setup import Setup
from inspections.entry import NOTHING, Entry
from inspections.out_of_service import OutOfService, out_of_service
from inspections.rules.bolts import Bolts, judge_bolts
from inspections.rules.life import Life, trace_life
from inspections.rules.meter import Meter, Past, read_meter
from inspections.rules.verdict import Verdict, judge_wear
from planning.forecasting.estimate import NoForecast
from planning.forecasting.in_step import Steps, in_step
from planning.forecasting.ring_forecast import Outlook, look_ahead_steps
from planning.judging.concerns import Concern, concerns_in_service, doubt_concerns, stray_records
from planning.judging.freshness import Lapse, find_lapse
from planning.judging.overall import overall_of
from planning.schedule.deadline import Tally
from planning.schedule.due import ALWAYS, Due
from planning.schedule.tasks import fitted_tasks, store_tasks, tasks_before_any_record

TALLY_DAYS = 365  # up to the ring's latest record
_RINGS_IN_STEP = 125


@dataclass(slots=True)
class Assessment:
    setup: Setup
    life: Life
    is_fitted: bool
    verdict: Verdict
    bolts: Bolts
    outlook: Outlook | NoForecast
    tasks: list[Due]
    concerns: list[Concern]
    tally: Tally
    lapse: Lapse | None = None  # still to come
    out_of_service: OutOfService | None = None  # its machine

    @property
    def overall(self) -> str:
        return overall_of(self.verdict.status, self.bolts, self.concerns)

    def on(self, day: datetime.date) -> Assessment:
        """As it stands that day. The rules have no clock, so every reader must ask this."""
        if self.lapse is None or day < self.lapse.day:
            return self
        concerns = [*self.concerns, *doubt_concerns([self.lapse.doubt])]
        verdict = self.verdict.doubted(self.lapse.doubt)
        return replace(self, verdict=verdict, concerns=concerns, lapse=None)


def assess_fleet(
    setups: Mapping[str, Setup],
    entries: Iterable[Entry],
    spares: Collection[str] = (),
    listed_on: Mapping[str, str] = NOTHING,
    pasts: Mapping[str, Past] = NOTHING,
) -> Iterator[tuple[str, Assessment]]:
    """Each ring in `setups`, from all the records of every machine that it has been on.

    A ring without records counts as fitted, unless it is among `spares`, and as on the machine
    that it is `listed_on`. An abridged history comes with the `pasts` of its machines' meters.
    """
    by_ring: defaultdict[str, list[Entry]] = defaultdict(list)
    by_machine: defaultdict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_ring[entry.ring].append(entry)
        by_machine[entry.machine].append(entry)
    meters = {machine: read_meter(own, pasts.get(machine)) for machine, own in by_machine.items()}
    keys = list(setups)
    for start in range(0, len(keys), _RINGS_IN_STEP):
        rings = keys[start : start + _RINGS_IN_STEP]
        lives = [trace_life(by_ring[ring], meters) for ring in rings]
        own = [setups[ring] for ring in rings], [ring in spares for ring in rings]
        for ring, found in zip(rings, _assess(lives, *own), strict=True):
            stay = found.life.present
            if found.is_fitted and (machine := stay.start.machine if stay else listed_on.get(ring)):
                found.out_of_service = out_of_service(by_machine.get(machine, ()))
            yield ring, found


def assess_ring(
    entries: Iterable[Entry], meters: Mapping[str, Meter], setup: Setup, is_spare: bool = False
) -> Assessment:
    return _assess([trace_life(entries, meters)], [setup], [is_spare])[0]


def _assess(lives: list[Life], setups: list[Setup], are_spares: list[bool]) -> list[Assessment]:
    verdicts = list(map(judge_wear, lives, setups, strict=True))
    outlooks = in_step(map(look_ahead_steps, lives, verdicts, setups, strict=True))
    return in_step(map(_the_rest, lives, setups, are_spares, verdicts, outlooks, strict=True))


def _the_rest(
    life: Life, setup: Setup, is_spare: bool, verdict: Verdict, outlook: Outlook | NoForecast
) -> Steps[Assessment]:
    bolts = judge_bolts(life.entries, setup)
    yield
    tally = Tally(
        life.entries[-1].date - datetime.timedelta(TALLY_DAYS) if life.entries else ALWAYS
    )
    concerns = list(stray_records(life))
    is_fitted = life.present is not None or not (life.fittings or is_spare)
    if life.present is not None:
        early_bound = outlook.early_bound if isinstance(outlook, Outlook) else None
        tasks = fitted_tasks(life.present, setup, verdict, bolts, early_bound, tally)
        yield
        concerns += concerns_in_service(life, setup, verdict, bolts, outlook)
    else:
        tasks = tasks_before_any_record(setup) if is_fitted else store_tasks(life, setup)
    lapse = find_lapse(life, setup, verdict, outlook)
    found = verdict, bolts, outlook, tasks, concerns, tally, lapse
    return Assessment(setup, life, is_fitted, *found)
