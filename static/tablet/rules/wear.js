// Wear as inspections/rules/wear.py judges it. Both run against tests/tablet/cases.json,
// and the server's verdict is final.

import { ONE, abs, decimal, larger, over, plain } from "./decimal.js";
import { hasNegative, lengthMm, pointKey } from "./readings.js";

const RISING = ["ok", "unknown", "watch", "plan", "replace"];

export const basePoint = (base, name) => base?.points.find((point) => pointKey(point.name) === pointKey(name));

/**
 * `gauge` is { method, unit, limit, base, policy }. Null while the text is no reading.
 * The status is one of a ring's, or "base" where there is nothing to compare with yet.
 */
export function judgePoint(gauge, name, text) {
  const { method, limit, base, policy } = gauge;
  const mm = lengthMm(text, gauge.unit);
  if (mm === null || (method !== "depression" && hasNegative(text))) return null;
  const point = basePoint(base, name);
  const isTotal = limit.form === "total";
  if (!isTotal && !base) return { status: "base", mm };
  if (!isTotal && !point) return { status: "unknown", mm, doubt: "The base has no such point." };
  const wearOf = (readingMm) => (isTotal ? readingMm : wearMm(method, point, readingMm));
  const wear = wearOf(mm);
  const allowed = decimal(isTotal ? limit.value : point.allowed_mm);
  const found = { mm, wearMm: larger(wear, 0n), allowedMm: allowed };
  if (!allowed) return { ...found, status: "unknown", doubt: "No limit is known." };
  if (wear < -allowed) {
    const doubt = "Better than the base by more than the whole limit: one of them is wrong.";
    return { ...found, status: "unknown", doubt };
  }
  const last = decimal(point?.last_mm);
  const fall = last === null ? 0n : wearOf(last) - wear;
  return {
    ...found,
    status: statusOf(found.wearMm, allowed, policy),
    percent: Number(plain(over(found.wearMm * 100n, allowed), 1)),
    isSuspect: fall * 100n > allowed * BigInt(policy.suspect_fall_percent),
  };
}

/** Wear does not heal, so new readings can only make the ring's known status worse. */
export function worseStatus(known, statuses) {
  return RISING[Math.max(...[known, ...statuses].map((status) => RISING.indexOf(status)))];
}

/** The unit that a reading seems to be in, if not the chosen one (rules/plausibility.py). */
export function likelierUnit({ method, unit, base }, name, text) {
  const typed = lengthMm(text, unit);
  const baseMm = decimal(basePoint(base, name)?.base_mm);
  const fitsBetter = (other) => {
    if (baseMm === null) return method !== "depression" && typed > (method === "tilt" ? 3n : 600n) * ONE;
    return abs(typed - baseMm) > 3n * ONE && abs(other - baseMm) < abs(typed - baseMm);
  };
  if (typed === null) return null;
  if (unit === "in") return fitsBetter((typed * 10n) / 254n) ? "mm" : null;
  if (unit !== "mm" || !baseMm) return null;
  const asInches = (typed * 254n) / 10n;
  const isInches = method === "tilt" ? typed * 2n < baseMm && baseMm * 10n <= asInches * 12n : fitsBetter(asInches);
  return isInches ? "in" : null;
}

function wearMm(method, point, mm) {
  const change = mm - decimal(point.base_mm);
  const wear = { tilt: change, height: -change, depression: abs(change) }[method] + decimal(point.carried_mm);
  // Clearance is the ring's own, so on a second machine its very first base still holds.
  return method === "tilt" && point.first_mm ? larger(wear, mm - decimal(point.first_mm)) : wear;
}

function statusOf(wear, allowed, policy) {
  if (wear > allowed) return "replace";
  if (wear * 100n >= allowed * BigInt(policy.plan_percent)) return "plan";
  return wear * 100n >= allowed * BigInt(policy.watch_percent) ? "watch" : "ok";
}
