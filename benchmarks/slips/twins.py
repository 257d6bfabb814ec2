"""Whether paperwork is just what a sound ring, faultlessly kept, could have left.

No rule can question such a history without questioning that ring too. Nothing here asks the rules.
"""

from itertools import accumulate, groupby

from benchmarks.slips.rings import (
    MOST_NEW_PLAY_MM,
    SCATTER_MM,
    TODAY,
    UNIT_MM,
    Paper,
    Row,
    catalogue,
)
from catalog.limits import DEPRESSION, HEIGHT, TILT
from inspections import kinds

NOISE_MM = 3 * SCATTER_MM * 2**0.5  # three standard deviations of a difference
SOUND_SHARE = 0.6
MOST_DAYS = 548  # a yearly visit, half a year late
MOST_TIMES_THE_TABLE = 3  # that a machine's manual is taken to allow


def has_sound_twin(paper: Paper) -> bool:
    rows = sorted(paper.rows, key=lambda row: row.date)
    measured = [row for row in rows if row.readings]
    if rows[0].kind != kinds.INSTALLED or (TODAY - measured[-1].date).days > MOST_DAYS:
        return False
    if not all(map(_can_follow, rows, rows[1:], strict=False)):
        return False
    share, last = 0.0, rows[0]
    for _, group in groupby(measured, key=lambda row: (row.machine, row.kind)):
        series = list(group)
        if series[0].date != last.date or not _are_like_readings(series):
            return False
        if last is rows[0] and not _is_like_new(series[0]):
            return False
        share, last = share + _share(paper, series), series[-1]
    return share < SOUND_SHARE


def _can_follow(first: Row, second: Row) -> bool:
    if first.machine != second.machine:
        return (first.kind, second.kind) == (kinds.REMOVED, kinds.INSTALLED)
    gain = (second.hours or 0) - (first.hours or 0)
    return 0 <= gain <= 24 * (second.date - first.date).days


def _mm(row: Row) -> list[float]:
    return [float(text) * UNIT_MM[row.unit] for text in row.readings.values()]


def _are_like_readings(series: list[Row]) -> bool:
    """The same points each time, and no figure finer than its gauge reads."""
    finest = {"mm": 2, "in": 3, "thou": 0}
    return all(
        row.readings.keys() == series[0].readings.keys()
        and all(len(text.partition(".")[2]) <= finest[row.unit] for text in row.readings.values())
        for row in series
    )


def _is_like_new(base: Row) -> bool:
    return base.kind != TILT or max(_mm(base)) <= MOST_NEW_PLAY_MM + 3 * SCATTER_MM


def _share(paper: Paper, series: list[Row]) -> float:
    """Of the limit as written. Infinite unless wear only grows, and one way at every point."""
    method = series[0].kind
    limit_mm = table_mm = catalogue()[paper.model][method]
    is_total = method == TILT and paper.limit_form == "total"
    if paper.limit_method == method:
        number, unit = paper.limit.split()
        limit_mm = float(number) * UNIT_MM[unit]
    shares = [float("inf")]
    for sign in {TILT: [1], HEIGHT: [-1], DEPRESSION: [1, -1]}[method]:
        points = [[sign * mm for mm in point] for point in zip(*map(_mm, series), strict=True)]
        if limit_mm <= table_mm * MOST_TIMES_THE_TABLE and all(map(_only_grows, points)):
            shares.append(max(max(p) - (0 if is_total else p[0]) for p in points) / limit_mm)
    return min(shares)


def _only_grows(values: list[float]) -> bool:
    highest = accumulate(values, max)
    return all(high - value <= NOISE_MM for high, value in zip(highest, values, strict=True))
