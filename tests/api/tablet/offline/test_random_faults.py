"""1,000 records through a network that fails at random, with reloads and edits on the way."""

import random
from collections import Counter

import pytest

from tests.support import build
from tests.support.servers.network import FAULTS
from tests.support.tablet import sent

pytestmark = [pytest.mark.browser, pytest.mark.slow]

RINGS, VISITS, ROUNDS = 25, 250, 5
KINDS = ("lubrication", "seal", "grease-sample", "note")
FAULT_SHARE = 0.25

ENTER = """async ({ edit, visitTo, save }, [ringIds, numbers], load) => {
  const { state } = await load("store/state.js");
  for (const number of numbers) {
    const ring = state.rings.get(ringIds[number % ringIds.length]);
    await edit(ring, (data) => {
      Object.assign(data, { seal: "ok", note: `visit ${number}` });
      data.sample.iron = String(number);
      data.grease.isDone = true;
    });
    await save(visitTo(ring));
  }
  (await load("sync/sync.js")).sync();
}"""
EDIT = """async ({ reopen, edit, save }, numbers, load) => {
  const { state } = await load("store/state.js");
  for (const number of numbers) {
    const visit = [...state.visits.values()].find((v) => v.data.sample.iron === String(number));
    await reopen(visit);
    await edit(visit.ring, (data) => (data.note += ", edited"));
    await save(visit);
  }
  (await load("sync/sync.js")).sync();
}"""
UNSENT = "({ unsent }) => unsent().length"


def test_none_is_lost_and_none_doubled(new_tablet, network, site, manager):
    ring_ids = [str(build.ring(site, f"TC-{n}").pk) for n in range(RINGS)]
    tablet = new_tablet(manager).start(offline_ready=True)
    faults, choices = random.Random(1), random.Random(2)
    network.fault = lambda path: faults.choice(FAULTS) if faults.random() < FAULT_SHARE else None
    edits = Counter()
    for start in range(0, VISITS, VISITS // ROUNDS):
        end = start + VISITS // ROUNDS
        tablet.module("store/visits.js", ENTER, [ring_ids, list(range(start, end))])
        edited = choices.sample(range(end), 10)
        edits.update(edited)
        tablet.module("store/visits.js", EDIT, edited)
        tablet.page.reload()  # in the middle of sending
        tablet.shows_in_header("Online")
        tablet.page.goto(f"{tablet.url}#/device")  # quicker to draw than the list of rings
    for _ in range(50):  # rounds at once, instead of after their pauses
        tablet.module("sync/sync.js", "({ sync }) => sync()")
        if not tablet.module("store/outbox.js", UNSENT):
            break

    tablet.tap("Back")
    tablet.has_sent_all()
    valid = list(sent().valid())
    assert Counter(record.kind for record in valid) == dict.fromkeys(KINDS, VISITS)
    assert len({(record.visit, record.kind) for record in valid}) == 1000
    notes = {record.note for record in valid if record.kind == "note"}
    assert notes == {f"visit {n}" + ", edited" * edits[n] for n in range(VISITS)}
    assert {fault for _, fault, _ in network.posts} == {*FAULTS, None}
    assert any(path.endswith("/amend/") for path, _, _ in network.posts)
