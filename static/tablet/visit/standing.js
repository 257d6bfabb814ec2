// A ring as the server last told it, together with what this tablet has recorded since.

import { isUnsent, itemsOf } from "../store/outbox.js";
import { state } from "../store/state.js";
import { isMine } from "../store/visits.js";
import { boltsWith, greasedParts, isBlank, statusWith } from "./data.js";

const PART_OF_TASK = {
  "lubricate-raceway": "grease",
  "lubricate-gear": "grease",
  "check-lubricator": "grease",
  "measure-wear": "wear",
  "check-bolts": "bolts",
  "replace-bolts": "bolts",
  "inspect-seals": "seal",
};

export const partOfTask = (task) => PART_OF_TASK[task] ?? "work";

/** This person's visits that are begun and not saved. */
export const openDrafts = () =>
  [...state.visits.values()].filter((visit) => visit.isOpen && isMine(visit) && !isBlank(visit.data));

/** Saved visits by ring id, oldest first. */
export function savedVisits() {
  const byRing = new Map();
  const saved = [...state.visits.values()].filter((visit) => visit.saved).sort((a, b) => a.savedMs - b.savedMs);
  for (const visit of saved) byRing.set(visit.ring.id, [...(byRing.get(visit.ring.id) ?? []), visit]);
  return byRing;
}

/**
 * { status, bolts, entered }, with an open `draft` if there is one.
 * `entered` names the tasks whose work waits to be sent.
 */
export function standingOf(ring, visits = savedVisits().get(ring.id) ?? [], draft = null, draftMayMend = true) {
  const standing = { status: ring.status, bolts: ring.bolts, entered: new Set() };
  const add = (visit, mayMend) => {
    standing.status = statusWith(visit, ring, standing.status);
    if (Object.values(visit.data.bolts).every((part) => !Object.keys(part).length)) return;
    const found = boltsWith(visit, standing.bolts);
    const left = mayMend
      ? found.open
      : { replace: found.replace, retighten: found.retighten, replace_all: found.replaceAll };
    standing.bolts = { ...standing.bolts, ...left };
  };
  for (const visit of visits.filter((each) => each.id !== draft?.id)) {
    const items = itemsOf(visit);
    // What the server did not take may make a ring look worse, never better.
    const isDisputed = items.some((item) => item.state === "refused" || item.isRequest);
    if (!isDisputed && items.every((item) => !isUnsent(item) && item.sentMs < ring.fetchedMs)) continue;
    add({ ...visit, data: visit.saved }, !isDisputed);
    if (!isDisputed && items.some(isUnsent)) tasksIn(visit.saved, ring).forEach((task) => standing.entered.add(task));
  }
  if (draft) add(draft, draftMayMend);
  return standing;
}

function tasksIn(data, ring) {
  const tasks = {
    "measure-wear": data.wear.readings.length,
    "check-bolts": Object.keys(data.bolts.readings).length,
    "inspect-seals": data.seal,
  };
  const greased = greasedParts(data, ring).map((part) => `lubricate-${part}`);
  return [...Object.keys(tasks).filter((task) => tasks[task]), ...greased, ...data.tasks];
}
