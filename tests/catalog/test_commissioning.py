import json
from decimal import Decimal

import pytest

from catalog.commissioning import commissioning_limits, judge_commissioning, parse_readings
from catalog.commissioning.ranges import backlash_range, flatness_range, new_clearance_range
from catalog.spec import Design, Gear, RingSpec

BALL, DOUBLE, ROLLER = Design.FOUR_POINT_BALL, Design.DOUBLE_ROW_BALL, Design.ROLLER
SKF_RING = RingSpec("RKS.062.20.1094", "SKF", "medium", BALL, Decimal(1094), gear=Gear.INTERNAL)
GOOD = {
    "flatness": "0.2094",
    "soft-zone": "yes",
    "new-bolts": "yes",
    "bolts-stage-1": "yes",
    "bolts-stage-2": "yes",
    "turns-freely": "yes",
    "backlash": "0,30",
    "raceway-greased": "yes",
    "gear-greased": "Yes",
    "clearance": "0.3",
}


def judge(readings, spec=SKF_RING, unit="mm", module_mm=Decimal(8)):
    return judge_commissioning(spec, unit, readings, module_mm)


@pytest.mark.parametrize(
    ("model", "maker", "series", "design", "track_mm", "max_mm", "basis"),
    [
        ("A10-35N1L", "Rotek", "3000", BALL, "889", "0.1524", "printed"),
        ("", "Rotek", "", BALL, "1016", "0.1524", "printed"),
        ("", "Rotek", "", BALL, "1017", "0.1778", "printed"),
        ("H8-54N1", "Rotek", "4000", DOUBLE, "1371.6", "0.254", "printed"),
        ("L6-43N9Z", "Rotek", "2100", BALL, "1092.2", "0.3556", "printed"),
        ("L9-42N9Z", "Rotek", "2100", BALL, "1066.8", "0.1778", "printed"),
        ("M4-12P4", "Rotek", "1000", None, "304.8", "1.27", "printed"),
        ("", "Rotek", "", None, "1000", "0.1016", "derived"),
        ("", "SKF", "", BALL, "1094", "0.2094", "printed"),
        ("", "PSL", "", ROLLER, "2000", "0.2", "printed"),
        ("", "Rollix", "", BALL, "1000", "0.1", "borrowed"),
        ("", "Rollix", "", ROLLER, "2000", "0.1524", "borrowed"),
    ],
)
def test_flatness(model, maker, series, design, track_mm, max_mm, basis):
    found = flatness_range(RingSpec(model, maker, series, design, Decimal(track_mm)))
    assert (found.max_mm, found.basis) == (Decimal(max_mm), basis)


@pytest.mark.parametrize(
    "spec",
    [
        RingSpec(maker="PSL", track_mm=Decimal(3001)),
        RingSpec(maker="Rotek", design=BALL, track_mm=Decimal(7900)),
        RingSpec(maker="Rotek", series="15000", track_mm=Decimal(1000)),
        RingSpec(maker="Other"),
    ],
)
def test_no_flatness_outside_the_makers_range(spec):
    assert flatness_range(spec) is None


@pytest.mark.parametrize(
    ("maker", "module", "least", "most"),
    [
        ("Rotek", "10.16", "0.3048", None),  # 2.5 DP: 0.012 in
        ("SKF", "10", "0.3", "0.45"),
        ("SKF", "12", "0.45", "0.675"),
        ("PSL", "10", "0.35", "0.4"),
    ],
)
def test_backlash(maker, module, least, most):
    found = backlash_range(maker, Decimal(module))
    assert (found.min_mm, found.max_mm) == (Decimal(least), most and Decimal(most))


@pytest.mark.parametrize(
    ("series", "design", "track_mm", "most"),
    [
        ("light", BALL, 841, "0.4"),
        ("medium", BALL, 414, "0.28"),
        ("customized", BALL, 980, "0.185"),
        ("medium", ROLLER, 1094, None),
    ],
)
def test_clearance_when_new(series, design, track_mm, most):
    found = new_clearance_range(RingSpec("", "SKF", series, design, Decimal(track_mm)))
    assert (found and found.max_mm) == (most and Decimal(most))


def test_the_limits_survive_json_and_name_every_reading():
    checks = json.loads(json.dumps(commissioning_limits(SKF_RING, Decimal(8))))
    assert [check["name"] for check in checks] == list(GOOD)


def test_a_gearless_ring_is_not_asked_about_its_gear():
    names = {check["name"] for check in commissioning_limits(RingSpec(gear=Gear.NONE))}
    assert not names & {"backlash", "module", "gear-greased"}


def test_readings_on_the_limits_pass():
    assert judge(GOOD).verdict == "ok"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("flatness", "0.21"),
        ("backlash", "0.29"),
        ("backlash", "0.46"),
        ("clearance", "0.31"),
        ("soft-zone", "no"),
    ],
)
def test_one_bad_step_fails_the_record(name, text):
    judgement = judge(GOOD | {name: text})
    assert judgement.verdict == "failed"
    assert [r.check["name"] for r in judgement.results if r.verdict != "ok"] == [name]


@pytest.mark.parametrize("name", GOOD)
def test_a_step_left_out_is_unknown(name):
    assert judge({key: text for key, text in GOOD.items() if key != name}).verdict == "unknown"


def test_backlash_needs_a_module_from_the_catalogue_or_the_record():
    assert judge(GOOD, module_mm=None).verdict == "unknown"
    assert judge(GOOD | {"module": "8"}, module_mm=None).verdict == "ok"
    assert judge(GOOD | {"module": "12"}, module_mm=None).verdict == "failed"


def test_inch_readings_are_converted():
    assert judge({"flatness": "8"}, unit="thou").results[0].verdict == "ok"
    assert judge({"flatness": "0.009"}, unit="in").results[0].verdict == "failed"


@pytest.mark.parametrize(
    "readings",
    [{"flatness": ""}, {"flatness": "-1"}, {"module": "0"}, {"soft-zone": "1"}, {"flat": "1"}],
)
def test_a_bad_reading_is_named(readings):
    with pytest.raises(ValueError, match=next(iter(readings))):
        parse_readings(readings)
