"""The family of wear curves that a forecast weighs: run-in, steady wear, then perhaps acceleration.

Each curve takes a ring from no wear to its limit in a life of 1. The family is fixed, so the same
records always meet the same curves.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

CURVES = 512
# The past is tabulated at these shares of the present age.
PAST = np.linspace(0.0, 1.0, 41)
# The present wear is rounded to one of these log-odds of the limit to pick a table.
_LOG_ODDS_STEP = 0.125
_LOG_ODDS_MOST = 4.0
_LIFE = np.linspace(0.0, 1.0, 241) ** 1.5

# Share of the family that wears steadily to the end, by a power of age, ever faster from the
# start, and steadily up to a knee.
_SHARES = (0.26, 0.14, 0.22, 0.38)


@dataclass(frozen=True)
class Stage:
    """Every curve as it looks once it has reached the same share of the limit."""

    log_odds: float
    past: Floats  # a row a curve: wear at each of PAST over the present wear
    log_life_left: Floats  # life left over the present age
    log_life_slope: Floats  # change of log_life_left with the log-odds of the present wear
    speed_up: Floats  # present rate of wear over the slowest rate so far


def stage_at(log_odds: float) -> Stage:
    return _stage(round(max(-_LOG_ODDS_MOST, min(_LOG_ODDS_MOST, log_odds)) / _LOG_ODDS_STEP))


@cache
def _stage(step: int) -> Stage:
    log_odds = step * _LOG_ODDS_STEP
    worn = 1 / (1 + np.exp(-(log_odds + np.array([-0.25, 0.0, 0.25]))))
    ages = np.array([np.interp(worn, curve, _LIFE) for curve in _family()])
    past = np.array(
        [
            np.interp(PAST * age, _LIFE, curve)
            for age, curve in zip(ages[:, 1], _family(), strict=True)
        ]
    )
    past /= worn[1]
    log_left = np.log(1 / ages - 1)
    rates = np.diff(past[:, ::8])
    return Stage(
        log_odds=log_odds,
        past=past,
        log_life_left=log_left[:, 1].copy(),
        log_life_slope=(log_left[:, 2] - log_left[:, 0]) / 0.5,
        speed_up=rates[:, -1] / rates.min(axis=1),
    )


@cache
def _family() -> Floats:
    # Multiples of irrational numbers spread the parameters evenly, with no random seed.
    draws = np.outer(np.arange(1, CURVES + 1), np.sqrt([2, 3, 5, 7, 11])) % 1
    kinds = np.searchsorted(np.cumsum(_SHARES), (np.arange(CURVES) + 0.5) / CURVES)
    return np.array([_curve(kind, *draw) for kind, draw in zip(kinds, draws, strict=True)])


def _curve(kind: int, bend: float, onset: float, form: float, run_in: float, pace: float) -> Floats:
    if kind == 0:
        main = _LIFE
    elif kind == 1:
        main = _LIFE ** (0.6 * 5**bend)
    elif kind == 2:
        main = _ever_faster(growth=1.5 * 16**bend, lateness=form)
    else:
        knee = 0.35 + 0.55 * onset
        share = 0.1 + 0.5 * bend
        after = np.maximum(_LIFE - knee, 0) / (1 - knee)
        main = (1 - share) * _LIFE + share * after ** (1 + 2 * form)
    depth = 0.3 * max(0.0, (run_in - 0.45) / 0.55)
    settling = -np.expm1(-_LIFE / (0.015 * 8**pace))
    curve: Floats = depth * settling / settling[-1] + (1 - depth) * main
    return curve


def _ever_faster(growth: float, lateness: float) -> Floats:
    """The rate grows `growth`-fold with the wear itself: exponentially, or later, as cracks do."""
    power = 1 + 1.5 * lateness
    wear = np.linspace(0.0, 1.0, 401)
    slowness = (1 + (growth ** (1 / power) - 1) * (wear[1:] + wear[:-1]) / 2) ** -power
    age = np.append(0.0, slowness.cumsum())
    return np.interp(_LIFE, age / age[-1], wear)
