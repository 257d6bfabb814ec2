"""Simulated rings: what is true of each, and the faultless paperwork of its life."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from random import Random
from typing import NamedTuple

from catalog.limits import DEPRESSION, HEIGHT, METHODS, TILT, Limit, table_limit
from catalog.ring_models.product_tables import all_products
from inspections import kinds

TODAY = datetime.date(2026, 6, 15)
SCATTER_MM = 0.03  # a standard deviation, of every reading
MOST_NEW_PLAY_MM = 0.5
UNIT_MM = {"mm": 1.0, "in": 25.4, "thou": 0.0254}
_DECIMALS = {"mm": 2, "in": 3, "thou": 0}

SOUND, WORN_OUT = (0.0, 0.55), (1.0, 1.6)  # true wear at the last visit, as shares of the limit


class Row(NamedTuple):
    visit: int
    kind: str
    date: datetime.date
    hours: int | None
    unit: str = ""
    readings: Mapping[str, str] = {}
    machine: str = "A"


@dataclass(frozen=True)
class Paper:
    """What was written down. The rows are in the order of their arrival."""

    model: str
    rows: list[Row]
    limit: str = ""  # from the machine's manual, for `limit_method`
    limit_method: str = ""
    limit_form: str = ""

    @property
    def measurements(self) -> list[Row]:
        return [row for row in self.rows if row.kind in METHODS]

    def with_rows(self, rows: list[Row]) -> Paper:
        return replace(self, rows=rows)


@dataclass(frozen=True)
class Ring:
    model: str
    method: str
    unit: str
    allowed_mm: Mapping[str, float]  # the wear at which it is at its limit, by method
    play_mm: list[float]  # when new, by point
    worn: list[list[float]]  # shares of the limit, by visit and point
    scatter_mm: float
    dial_sign: int  # which way a depression gauge runs

    def zeros(self, method: str, random: Random) -> list[float]:
        """What the new ring would show, with the gauge set up afresh."""
        if method == TILT:
            return self.play_mm
        start = random.uniform(40, 200) if method == HEIGHT else random.choice([0, 5, 20])
        spread = 0.4 if start else 0
        return [start + random.uniform(-spread, spread) for _ in self.play_mm]

    def read(self, visit: int, method: str, zeros: list[float], random: Random) -> dict[str, str]:
        sign = {TILT: 1, HEIGHT: -1, DEPRESSION: self.dial_sign}[method]
        readings = {}
        for point, (zero, share) in enumerate(zip(zeros, self.worn[visit], strict=True), 1):
            mm = zero + sign * share * self.allowed_mm[method] + random.gauss(0, self.scatter_mm)
            readings[str(point)] = written(max(mm, 0) if method == TILT else mm, self.unit)
        return readings


def written(mm: float, unit: str) -> str:
    return f"{round(mm / UNIT_MM[unit], _DECIMALS[unit]) + 0.0:.{_DECIMALS[unit]}f}"


@cache
def catalogue() -> dict[str, dict[str, float]]:
    """The limits of every model whose limits all lie from 0.5 to 3 mm."""
    found = {}
    for product in all_products():
        limits = {method: table_limit(product.spec, method) for method in METHODS}
        sizes = {m: float(each.value) for m, each in limits.items() if isinstance(each, Limit)}
        if len(sizes) == len(METHODS) and all(0.5 <= mm <= 3 for mm in sizes.values()):
            found[product.spec.model] = sizes
    return found


@cache
def _models_by_limit() -> list[list[str]]:
    groups: dict[float, list[str]] = {}
    for model, limits in sorted(catalogue().items()):
        groups.setdefault(limits[TILT], []).append(model)
    return list(groups.values())


def any_model(random: Random) -> str:
    """Every limit is as likely as the next, however many models share it."""
    return random.choice(random.choice(_models_by_limit()))


def simulate(
    random: Random, wear: tuple[float, float], scatter_mm: float = SCATTER_MM
) -> tuple[Ring, Paper]:
    model, method = any_model(random), random.choice([TILT, TILT, DEPRESSION, HEIGHT])
    unit, points = random.choice(["mm", "mm", "in"]), random.randint(1, 8)
    play = random.uniform(0.05, MOST_NEW_PLAY_MM)
    play_mm = [play * random.uniform(0.8, 1) for _ in range(points)]
    visits = _visits(random)
    worn = _wear(random, [row.date for row in visits], points, random.uniform(*wear))
    paper, allowed_mm = Paper(model, []), dict(catalogue()[model])
    if method == TILT and random.random() < 0.25:
        total = written(play + allowed_mm[TILT], unit)
        paper = Paper(model, [], f"{total} {unit}", TILT, "total")
        allowed_mm[TILT] = float(total) * UNIT_MM[unit] - play_mm[0]
    ring = Ring(model, method, unit, allowed_mm, play_mm, worn, scatter_mm, random.choice([1, -1]))
    zeros = ring.zeros(method, random)
    rows = [
        row._replace(kind=method, unit=unit, readings=ring.read(row.visit, method, zeros, random))
        for row in visits
    ]
    return ring, paper.with_rows([visits[0], *rows])


def _visits(random: Random) -> list[Row]:
    """Each 2000 h or 12 months, up to 40% sooner or 10% later. The last is in the past month."""
    hours_a_day, has_meter = random.uniform(1.5, 14), random.random() < 0.75
    interval = min(365, 2000 / hours_a_day)
    gaps = [round(interval * random.uniform(0.6, 1.1)) for _ in range(random.randint(1, 11))]
    day = TODAY - datetime.timedelta(sum(gaps) + random.randint(0, 30))
    hours = random.choice([0, 0, random.randint(3000, 20000)])  # a new machine, or a second ring
    rows = []
    for visit, gap in enumerate([0, *gaps]):
        day += datetime.timedelta(gap)
        hours += round(gap * hours_a_day * random.uniform(0.8, 1.2))
        rows.append(Row(visit, kinds.INSTALLED, day, hours if has_meter else None))
    return rows


def _wear(random: Random, days: list[datetime.date], points: int, last: float) -> list[list[float]]:
    """Point 1 wears most."""
    run_in = random.choice([0, random.uniform(0.05, 0.25)])
    late = random.choice([0, random.uniform(0.2, 0.6)])
    power = random.uniform(2, 7)
    weights = [1, *(random.uniform(0.4, 1) for _ in range(points - 1))]
    ages = [(day - days[0]) / (days[-1] - days[0]) for day in days]
    curve = [
        run_in * -math.expm1(-age / 0.05) + late * age**power + (1 - run_in - late) * age
        for age in ages
    ]
    return [[last * share / curve[-1] * weight for weight in weights] for share in curve]
