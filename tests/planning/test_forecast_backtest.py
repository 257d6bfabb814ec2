"""Fleets from other seeds than the benchmark's."""

import pytest

from benchmarks.forecast_backtest import score, straight_line
from benchmarks.wear_histories import SHAPES, measured, simulated


def test_a_mixed_fleet_meets_the_targets_and_a_straight_line_does_not():
    fleet = simulated("mixed", rings=200, seed=11)
    assert score(fleet).meets_targets
    assert not score(fleet, method=straight_line).is_safe


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("gauge_error", [0.002, 0.03])
def test_the_early_bound_holds_for_every_shape(shape, gauge_error):
    assert score(simulated(shape, rings=150, seed=12, gauge_error=gauge_error)).is_safe


@pytest.mark.parametrize("shape", ["linear", "run-in, then steady"])
@pytest.mark.parametrize("cut", [0.3, 0.6, 0.95])
def test_gauge_noise_is_seldom_called_acceleration(shape, cut):
    assert score(simulated(shape, rings=200, seed=13), cut).accelerating <= 2


def test_a_measured_life_is_interpolated_between_readings(tmp_path):
    file = tmp_path / "wear.csv"
    file.write_text("unit,hours,mm\na,0,1\na,100,2\na,200,4\nb,50,1\n")
    worn_out, running = measured(file, "hours", "mm", limit=2)
    assert worn_out.life == 150
    assert running.life is None
    assert running.wear.tolist() == [0, 0.5]
