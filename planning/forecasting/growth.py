"""Tells wear from the gauge's scatter, by the readings at every point.

The worst of several scattered readings lies above the truth, even on a ring that has not worn. So
the readings must first favour wear over none, and the points that may be the worst are then pooled.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from planning.forecasting.wear_curves import Floats

# Lengths are multiples of the stated scatter throughout. These are the standard deviations that
# a gauge may truly have: at each point by itself, and in common at all points of one visit.
_OWN = np.repeat(np.geomspace(0.04, 1.3, 14), 5)
_COMMON = np.tile([0.0, 0.1, 0.25, 0.5, 1.0], 14)
_SCATTER_PRIOR = np.log(np.tile([0.6, 0.15, 0.12, 0.08, 0.05], 14))
# Wear may go as these powers of age: from running in to a step at the latest record.
_POWERS = np.array([0.3, 0.6, 1.0, 1.5, 2.2, 4.0, 30.0])[:, None]
_POWER_PRIOR = np.log([0.05, 0.15, 0.35, 0.2, 0.12, 0.08, 0.05])[:, None]
_SIZE = 4.0  # of the growth that is looked for
_UNEVENNESS = np.array([0.0, 0.1, 0.5])[:, None, None]  # of that growth round the ring
_MISFIT = 0.06  # real wear strays from any power by this share of itself, which is no scatter
_LEAST_ODDS = 2.0
_BEYOND_DOUBT = 6.0  # a rise that counts whatever the other readings say
# Wear is even, nearly even, uneven, or at one point. For each: how likely it is, and the standard
# deviations by which a point lags the leading one when its weight in the pool has fallen e-fold.
_WEAR_PRIOR = _POWER_PRIOR + np.log([0.12, 0.2, 0.33, 0.35])[:, None, None]
_POOLING = np.array([1.6, 1.6, 0.6, 0.5])[:, None]


@dataclass(frozen=True)
class Growth:
    wear: list[float]  # at the worst point, by record
    scatter: float  # the standard deviation that is left in each


def find_growth(
    ages: Floats, points: Floats, scatter: float, unsigned: bool = False
) -> Growth | None:
    """None if scatter explains the readings. `points` has a row of wear for each of `ages`.

    The ages ascend and span some time. `scatter` is the gauge's as stated, in the unit of the wear.
    Wear that is `unsigned`, the size of a difference, gains from scatter alone and must grow more.
    """
    read = points / scatter
    shapes = ((ages - ages[0]) / (ages[-1] - ages[0])) ** _POWERS
    shapes -= shapes.mean(axis=1, keepdims=True)
    lengths = np.sqrt((shapes * shapes).sum(axis=1))
    trends = shapes @ read / lengths[:, None]  # by shape and point, each as scattered as a reading
    still = _fit_without_wear(read)
    worn = still + _gains_with_wear(trends) + _WEAR_PRIOR  # by spread, shape and scatter
    weights = np.exp(worn - worn.max())
    log_odds = worn.max() + math.log(weights.sum()) - np.logaddexp.reduce(still)
    weights /= weights.sum()
    by_shape, by_scatter = weights.sum(axis=(0, 2)), weights.sum(axis=(0, 1))
    own, common = float(by_scatter @ _OWN), float(by_scatter @ _COMMON)
    trend = by_shape @ trends
    pools = np.exp((trend - trend.max()) / (_POOLING * own))
    pool = weights.sum(axis=(1, 2)) / pools.sum(axis=1) @ pools  # each point's weight
    grown = by_shape @ (trends @ pool / lengths)
    is_growing = log_odds > math.log(_LEAST_ODDS) and grown > 1 + 2.5 * own * unsigned
    if not is_growing and (read - read[0]).max() < _BEYOND_DOUBT:
        return None
    # A point that leaves the others by more than its scatter is not averaged away.
    wear = np.maximum(read @ pool, read.max(axis=1) - 2.5 * own)
    variance = own**2 * (pool @ pool) + common**2 - (_MISFIT * grown) ** 2
    return Growth((wear * scatter).tolist(), math.sqrt(max(variance, 0)) * scatter)


def _fit_without_wear(read: Floats) -> Floats:
    """The log-likelihood of each kind of scatter, if every point truly stands still."""
    records, points = read.shape
    strays = read - read.mean(axis=0)
    together = (strays.sum(axis=1) ** 2).sum() / points
    apart = (strays * strays).sum() - together
    of_mean, own, _, logs, *_ = _variances(points)
    fit: Floats = _SCATTER_PRIOR - ((records - 1) * logs + together / of_mean + apart / own) / 2
    return fit


def _gains_with_wear(trends: Floats) -> Floats:
    """What wear adds to that: all round by each unevenness, and lastly at one point alone."""
    points = trends.shape[1]
    of_mean, own, variance, _, of_level, of_unevenness, of_lead = _variances(points)
    mean = trends.mean(axis=1, keepdims=True)
    apart = ((trends - mean) ** 2).sum(axis=1, keepdims=True)
    all_round = of_level.gain(points * np.maximum(mean, 0) ** 2) + of_unevenness.gain(apart)
    lead = (mean / of_mean + (trends.max(axis=1, keepdims=True) - mean) / own) * variance
    at_one = of_lead.gain(np.maximum(lead, 0) ** 2) - math.log(points)
    return np.concatenate((all_round, at_one[None]))


class _Widening(NamedTuple):
    """How much likelier `count` normal values get with more variance."""

    slope: Floats
    cost: Floats

    @classmethod
    def of(cls, variance: Floats, added: Floats | float, count: int = 1) -> _Widening:
        wider = variance + added
        return cls(1 / variance - 1 / wider, count * np.log(wider / variance))

    def gain(self, sum_of_squares: Floats) -> Floats:
        return (sum_of_squares * self.slope - self.cost) / 2


class _Variances(NamedTuple):
    """By kind of scatter, all that depends only on the number of points."""

    of_mean: Floats
    own: Floats
    of_one_point: Floats
    logs: Floats
    of_level: _Widening
    of_unevenness: _Widening
    of_lead: _Widening


@lru_cache(maxsize=64)
def _variances(points: int) -> _Variances:
    of_mean, own = _OWN**2 + points * _COMMON**2, _OWN**2
    of_one_point = 1 / (1 / (points * of_mean) + (1 - 1 / points) / own)
    return _Variances(
        of_mean,
        own,
        of_one_point,
        np.log(of_mean) + (points - 1) * np.log(own),
        _Widening.of(of_mean, points * _SIZE**2),
        _Widening.of(own, (_SIZE * _UNEVENNESS) ** 2, points - 1),
        _Widening.of(of_one_point, _SIZE**2),
    )
