// A ring as the server last told it, together with what this tablet has recorded since.

import { isUnsent, itemsOf } from "../store/outbox.js";
import { state } from "../store/state.js";
import { boltsWith, greasedParts, statusWith } from "./data.js";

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

/** Saved visits by ring id, oldest first. */
export function savedVisits() {
  const byRing = new Map();
  const saved = [...state.visits.values()].filter((visit) => visit.saved).sort((a, b) => a.savedMs - b.savedMs);
  for (const visit of saved) byRing.set(visit.ring.id, [...(byRing.get(visit.ring.id) ?? []), visit]);
  return byRing;
}

/** { status, bolts, entered }: `entered` names the tasks with work that the server has not counted. */
export function standingOf(ring, visits = savedVisits().get(ring.id)) {
  const standing = { status: ring.status, bolts: ring.bolts, entered: new Set() };
  for (const visit of visits ?? []) {
    const items = itemsOf(visit);
    if (!items.some((item) => isUnsent(item) || item.isRequest || item.sentMs >= ring.fetchedMs)) continue;
    const asSaved = { ...visit, data: visit.saved };
    standing.status = statusWith(asSaved, ring, standing.status);
    standing.bolts = { ...standing.bolts, ...boltsWith(asSaved, standing.bolts).open };
    if (items.some((item) => item.state === "waiting")) tasksIn(visit.saved, ring).forEach((task) => standing.entered.add(task));
  }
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
