from decimal import Decimal

import pytest
from django.test.utils import override_script_prefix
from hypothesis import given
from hypothesis import strategies as st

from fleet import display
from fleet.templatetags.display import address


@pytest.mark.parametrize(
    ("mm", "units", "shown"),
    [
        (0.3, "metric", "0.30 mm"),
        ("0.125", "metric", "0.125 mm"),  # read on a finer gauge
        (0.63333, "metric", "0.63 mm"),  # the mean of repeats
        (-0.0004, "metric", "0.00 mm"),
        (1.524, "inch", "0.060 in"),
        (0.3175, "inch", "0.0125 in"),
        (0.3, "inch", "0.012 in"),
        (None, "metric", "–"),
    ],
)
def test_a_length_has_the_gauges_precision(mm, units, shown):
    assert display.length(mm, units) == shown


@pytest.mark.parametrize(
    ("mm", "limit", "units", "shown"),
    [
        (0.69, 1.9558, "metric", ("0.69 mm", "1.95 mm")),
        (1.3716, 1.3716, "metric", ("1.37 mm", "1.37 mm")),
        (1.5004, 1.5, "metric", ("1.5004 mm", "1.5000 mm")),
        (1.37, 1.3716, "metric", ("1.370 mm", "1.371 mm")),
        (1.38, 1.3716, "inch", ("0.0543 in", "0.0540 in")),
    ],
)
def test_wear_beside_its_limit(mm, limit, units, shown):
    assert (display.length(mm, units, limit), display.limit_length(limit, units, mm)) == shown


@given(st.integers(1000, 60_000), st.integers(-300, 300), st.sampled_from(["metric", "inch"]))
def test_rounding_never_changes_which_is_greater(limit, over, units):
    mm, limit = Decimal(limit + over) / 10_000, Decimal(limit) / 10_000
    texts = display.length(mm, units, limit), display.limit_length(limit, units, mm)
    found, most = (Decimal(text.split()[0]) for text in texts)
    assert found.compare(most) == mm.compare(limit)


def test_hours_are_whole():
    assert [display.hours(each) for each in ("7931.9", 0, None)] == ["7931 h", "0 h", "–"]


def test_an_address_follows_the_sub_path():
    with override_script_prefix("/slewlog/"):
        assert address("fleet") == "/slewlog/fleet/"
    assert address("fleet") == "/fleet/"
