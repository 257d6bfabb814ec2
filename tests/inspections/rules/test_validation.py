"""Bad input names its field and its cause."""

from decimal import Decimal

import pytest

from fleet.faults import InvalidInputError
from fleet.rings.setup import check_description
from inspections.rules.doubting.plausibility import unit_warning
from tests.support.history import entry


@pytest.mark.parametrize(
    ("kind", "values", "field", "cause"),
    [
        ("tilt", {"readings": ""}, "readings", "blank is not zero"),
        ("tilt", {"readings": "0.5;"}, "readings", "blank is not zero"),
        ("tilt", {}, "readings", "at least one point"),
        ("tilt", {"readings": "-0.1"}, "readings", "cannot be negative"),
        ("tilt", {"readings": "0.5; -0.1"}, "readings", "cannot be negative"),
        ("height", {"readings": "-56"}, "readings", "cannot be negative"),
        ("tilt", {"readings": "NaN"}, "readings", "not a number"),
        ("tilt", {"readings": "1e3"}, "readings", "Unknown unit"),
        ("tilt", {"readings": "1.2.3"}, "readings", "not a number"),
        ("tilt", {"readings": "1 250"}, "readings", "not a number"),
        ("tilt", {"readings": "9" * 9}, "readings", "is over"),
        ("tilt", {"readings": {"a": 1, "A ": 2}}, "readings", "named twice"),
        ("tilt", {"readings": {"": 1}}, "readings", "needs a name"),
        ("tilt", {"readings": {"a\0": 1}}, "readings", "control character"),
        ("tilt", {"readings": "1", "unit": "cm"}, "unit", "Unknown unit 'cm'"),
        ("tilt", {"readings": "1", "unit": "Nm"}, "unit", "Unknown unit 'Nm'"),
        ("tilt", {"readings": "1", "hours": -1}, "hours", "from 0"),
        ("hours", {}, "hours", "meter's reading"),
        ("hours", {"hours": 1, "readings": "1"}, "readings", "has no readings"),
        ("bolts", {"readings": {"all": ""}}, "readings", "Give a torque"),
        ("bolts", {"readings": {"all": "100"}}, "readings", "unit is missing"),
        ("bolts", {"readings": {"outer-0": "held"}}, "readings", "not a bolt"),
        ("bolts-replaced", {}, "readings", "Name at least one bolt"),
        ("seal", {"readings": {"seal": "torn"}}, "readings", "damaged"),
        ("meter-replaced", {"hours": 5}, "readings", "new meter"),
        ("paint", {}, "kind", "Unknown kind"),
    ],
)
def test_a_bad_record(kind, values, field, cause):
    with pytest.raises(InvalidInputError) as refusal:
        entry(kind, "2025-01-01", **values)
    (fault,) = refusal.value.faults
    assert fault.field == field
    assert cause in fault.message


@pytest.mark.parametrize(
    ("description", "field", "cause"),
    [
        ({}, "model", "Give a model"),
        ({"model": "AB-17P1DU"}, "model", "A8-17P1DU"),
        ({"track_diameter": "1000"}, "track_diameter", "unit is missing"),
        ({"track_diameter": "1,250 mm"}, "track_diameter", "two ways"),
        ({"element_diameter": "25 in"}, "element_diameter", "not between"),
        ({"tilt_limit": "1 mm"}, "tilt_limit_source", "name its source"),
        ({"tilt_limit": "1.5 in", "tilt_limit_source": "x"}, "tilt_limit", "Check the unit"),
        ({"tilt_limit": "0 mm", "tilt_limit_source": "x"}, "tilt_limit", "greater than zero"),
        ({"outer_bolt_size": "big"}, "outer_bolt_size", "M20"),
        ({"outer_bolt_torque": "1,250 Nm"}, "outer_bolt_torque", "two ways"),
    ],
)
def test_a_bad_description(description, field, cause):
    with pytest.raises(InvalidInputError) as refusal:
        check_description(description)
    (fault,) = refusal.value.faults
    assert fault.field == field
    assert cause in fault.message


@pytest.mark.parametrize(
    ("kind", "base_mm", "typed", "unit", "question"),
    [
        ("tilt", "0.25", "0.62", "in", "in mm?"),
        ("tilt", "0.25", "0.07", "in", ""),
        ("tilt", "0.25", "4.5", "mm", ""),
        ("tilt", "0.25", "0.07", "mm", "in inches?"),
        ("tilt", "0.25", "0.22", "mm", ""),
        ("tilt", None, "0.25", "in", "in mm?"),
        ("tilt", None, "0.01", "in", ""),
        ("height", "56", "55.2", "in", "in mm?"),
        ("height", "56", "2.18", "mm", "in inches?"),
        ("height", "56", "2.18", "in", ""),
    ],
)
def test_a_reading_in_the_wrong_unit_is_questioned(kind, base_mm, typed, unit, question):
    base = {"1": Decimal(base_mm)} if base_mm else {}
    warning = unit_warning(entry(kind, "2025-01-01", None, typed, unit), base)
    assert warning.endswith(question)
    assert bool(warning) is bool(question)
