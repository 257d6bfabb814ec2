// Saving a visit. What looks wrong is asked about once, and can always be recorded all the same.

import { hoursDoubt, showDay } from "../rules/calendar.js";
import { likelierUnit } from "../rules/wear.js";
import { newId } from "../store/db.js";
import { siteNow } from "../store/state.js";
import { save, visitTo } from "../store/visits.js";
import { sync } from "../sync/sync.js";
import { confirm, tell } from "../ui/dialog.js";
import { go, ringPath } from "../ui/route.js";
import { boltsWith, gaugeOf, pointsOf, tidy } from "./data.js";
import { signatureFile } from "./pictures.js";
import { partsOf } from "./records.js";

const UNIT_NAMES = { mm: "mm", in: "inches" };

let isSaving = false;

export async function saveVisit(ring) {
  if (isSaving) return;
  isSaving = true;
  try {
    if (await mayBeSaved(visitTo(ring), ring)) await saveNow(visitTo(ring), ring);
  } finally {
    isSaving = false;
  }
}

export function unitQuestion(gauge, { name, text }) {
  const unit = likelierUnit(gauge, name, text);
  return unit ? `Point ${name}: ${text} ${gauge.unit} is unlikely. Was it measured in ${UNIT_NAMES[unit]}?` : "";
}

/** Also for a colleague's draft, and without questions. */
export async function queueVisit(visit) {
  const pictures = [];
  if (visit.data.signature.length && !visit.ids.signature) {
    visit.ids.signature = newId();
    pictures.push({ id: visit.ids.signature, ...signatureFile(visit.data.signature) });
  }
  const isKept = await save(visit, { pictures });
  sync();
  return isKept;
}

async function saveNow(visit, ring) {
  if (visit.rev && (await queueVisit(visit))) go(ringPath(ring));
}

async function mayBeSaved(visit, ring) {
  const unfinished = pointsOf(visit, ring).find((point) => point.text && !point.result);
  if (unfinished) {
    await tell(
      "A reading is unfinished",
      `Point ${unfinished.name} reads “${unfinished.text}”. Finish it or clear it.`,
    );
    return false;
  }
  if (!visit.saved && !Object.keys(partsOf(visit, ring)).length) {
    await tell("Nothing to save yet", "Enter the hours, or any part of the visit.");
    return false;
  }
  const questions = questionsAbout(visit, ring).filter(Boolean);
  return !questions.length || confirm("Check before saving", questions, "Save as it is", "Go back");
}

function questionsAbout(visit, ring) {
  const { data } = visit;
  const points = pointsOf(visit, ring);
  const gauge = gaugeOf(visit, ring);
  const missing = data.wear.readings.length ? points.filter((point) => !point.text) : [];
  const fallen = points.filter((point) => point.result?.isSuspect);
  const names = (list) => list.map((point) => point.name).join(", ");
  const unchecked = Object.keys(data.bolts.readings).length && boltsWith(visit, ring.bolts).unchecked.length;
  const consequence = gauge.base
    ? "The measurement stays due."
    : "A point left out of the base cannot be judged later.";
  return [
    !visit.saved && data.date !== siteNow(ring).date && `This visit is dated ${showDay(data.date)}, not today.`,
    !data.meter && hoursDoubt(tidy(data.hours), data.date, ring.meter),
    points.map((point) => unitQuestion(gauge, point)).find(Boolean),
    points
      .map(({ name, result }) => gauge.limit.value && result?.doubt && `Point ${name}: ${result.doubt}`)
      .find(Boolean),
    fallen.length && `Less wear than last time at point ${names(fallen)}. Measure again if you can.`,
    missing.length && `No reading at point ${names(missing)}. ${consequence}`,
    unchecked && "Some bolts are not marked, so the bolt check stays due.",
  ];
}
