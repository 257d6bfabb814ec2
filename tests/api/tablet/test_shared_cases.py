"""cases.json, through the server's rules and through the tablet's."""

import datetime
import json
from pathlib import Path

import pytest

from catalog.commissioning import judge_commissioning
from catalog.ring_models.product_tables import product_of
from fleet.models import Role
from fleet.rings.from_database import setup_of
from inspections import lifecycle
from inspections.entry import Entry
from inspections.readings import length_mm
from inspections.rules.doubting.plausibility import unit_warning
from inspections.rules.verdict import status_of
from planning.stored_assessments import assess_stored
from tests.support import build

CASES = json.loads((Path(__file__).parent / "cases.json").read_text())
EVERY_BOLT = [f"{side}-{n}" for side in ("outer", "inner") for n in range(1, 21)]
INSTALLED, TODAY = datetime.date(2024, 3, 1), datetime.date(2024, 4, 1)


def each(group):
    return pytest.mark.parametrize("case", CASES[group], ids=lambda case: case["name"])


def prepared(case):
    """The case's ring with its earlier records, a day apart."""
    site = build.site(case["name"] if "policy" in case else "North", **case.get("policy", {}))
    ring = build.ring(site, case["name"], **case.get("ring_is", {}))
    earlier = case.get("earlier", [])
    if isinstance(earlier, dict):
        build.record(ring, "bolts", INSTALLED, readings=earlier)
        return ring
    for days, text in enumerate(earlier):
        day = INSTALLED + datetime.timedelta(days)
        if text == "moved":
            lifecycle.remove(ring, day, None, None)
            lifecycle.fit(ring, build.machine(site, f"{case['name']} 2"), "", day, None, None)
        else:
            measure(ring, case, day, text)
    return ring


def measure(ring, case, day, text):
    method = "tilt" if text.startswith("tilt ") else case.get("method", "tilt")
    text = text.removeprefix("tilt ")
    build.record(ring, method, day, None, {"1": text}, case.get("unit", "mm"))


def bolts_wanted(case):
    is_all = case["replace"] == "all"
    replace = sorted(EVERY_BOLT if is_all else case["replace"])
    return replace, sorted(case["retighten"]), is_all, case.get("queried", [])


@each("wear")
def test_server_wear(db, case):
    ring = prepared(case)
    measure(ring, case, TODAY, case["reading"])
    found = assess_stored(ring, TODAY)
    latest = found.verdict.methods[0].measurements[-1]
    assert found.verdict.status == case["status"]
    if "doubt" in case:
        assert case["doubt"] in [doubt.kind for doubt in found.verdict.doubts]
    if case["percent"] is not None:
        assert round(float(latest.share) * 100, 1) == case["percent"]
        assert (
            status_of(latest.share, found.setup.policy, found.setup.limits[latest.entry.kind])
            == case["point"]
        )
        assert latest.is_suspect == case.get("suspect", False)


@each("units")
def test_server_units(case):
    entry = Entry("", "", "", "", "tilt", TODAY, unit=case["unit"], readings={"1": case["reading"]})
    warning = unit_warning(
        entry, {"1": length_mm(case["earlier"][0], "")} if case["earlier"] else {}
    )
    ending = {"mm": "in mm?", "in": "in inches?"}.get(case["likelier"])
    assert warning.endswith(ending) if ending else warning == ""


@each("bolts")
def test_server_bolts(db, case):
    ring = prepared(case)
    build.record(ring, "bolts", TODAY, readings=case["readings"])
    condition = build.condition(ring)
    bolts = condition.summary["bolts"]
    found = sorted(bolts["replace"]), sorted(bolts["retighten"]), bolts["replace_all"]
    assert (*found, condition.working["queried_bolts"]) == bolts_wanted(case)


@each("commissioning")
def test_server_commissioning(db, case):
    spec = setup_of(prepared(case)).spec
    product = product_of(spec)
    module_mm = product.gear.module_mm if product and product.gear else None
    results = judge_commissioning(spec, case["unit"], case["readings"], module_mm).results
    assert {r.check["name"]: r.verdict for r in results}.items() >= case["verdicts"].items()


JUDGE_ALL = """async ({ state }, cases, load) => {
  const [units, bolts, steps] = await Promise.all(
    ["units", "bolts", "commissioning"].map((name) => load(`rules/${name}.js`)));
  const { blankData, gaugeOf, pointsOf } = await load("visit/data.js");
  const { judgeRing } = await load("visit/verdict.js");
  const today = "2024-04-01";
  const visitOf = ({ method = "tilt", unit = "mm", reading }, ring) => {
    const data = blankData({ date: today, time: null });
    Object.assign(data.wear, { method, unit, names: ["1"], readings: [["1", reading]] });
    return { ring, data, ids: {}, mayMend: true, author: state.device.user };
  };
  const judges = {
    wear(given, ring) {
      const found = pointsOf(visitOf(given, ring), ring)[0].result;
      const { status, doubts } = judgeRing(ring, [visitOf(given, ring)], today);
      const doubt = doubts.find(({ kind }) => kind === given.doubt)?.kind ?? null;
      return [found.status, found.percent ?? null, status, found.isSuspect ?? false, doubt];
    },
    units: (given, ring) =>
      units.likelierUnit(gaugeOf(visitOf(given, ring), ring), "1", given.reading),
    bolts(given, ring) {
      const found = bolts.judgeBolts(given.readings, ring.bolts);
      return [found.replace.sort(), found.retighten.sort(), found.replaceAll, found.queried];
    },
    commissioning({ readings, unit, verdicts }, ring) {
      const asked = steps.stepsFor(ring.commissioning, readings).filter((s) => s.name in verdicts);
      return Object.fromEntries(
        asked.map((step) => [step.name, steps.judgeStep(step, readings[step.name], unit)]));
    },
  };
  return Object.fromEntries(cases.map(([group, given, id]) =>
    [given.name, judges[group](given, state.rings.get(id))]));
}"""


@pytest.mark.browser
def test_the_tablet_agrees_on_every_case(new_tablet):
    wanted = {
        "wear": lambda c: [
            c["point"],
            c["percent"],
            c["status"],
            c.get("suspect", False),
            c.get("doubt"),
        ],
        "units": lambda c: c["likelier"],
        "bolts": lambda c: list(bolts_wanted(c)),
        "commissioning": lambda c: c["verdicts"],
    }
    cases = [(group, case, str(prepared(case).pk)) for group in wanted for case in CASES[group]]
    tablet = new_tablet(build.person(Role.CREW)).start()
    found = tablet.module("store/state.js", JUDGE_ALL, [list(case) for case in cases])
    assert found == {case["name"]: wanted[group](case) for group, case, _ in cases}


@pytest.mark.browser
def test_crosswise_order_takes_each_bolt_once_and_crosses_over(tablet):
    counts = [3, 5, 6, 8, 23, 30, 108]
    script = "(bolts, counts) => counts.map((count) => bolts.crosswiseOrder(count))"
    orders = dict(zip(counts, tablet.module("rules/bolts.js", script, counts), strict=True))
    assert orders[8] == [1, 5, 3, 7, 2, 6, 4, 8]
    for count, order in orders.items():
        assert sorted(order) == list(range(1, count + 1))
        pairs = zip(order[::2], order[1::2], strict=False)
        assert {(second - first) % count for first, second in pairs} == {count // 2}
