// Readings that look as if they were typed in the wrong unit (inspections/rules/doubting/plausibility.py).

import { ONE, abs, decimal, larger, over, plain, times } from "./decimal.js";
import { MM_PER, figuresOf, lengthMm } from "./readings.js";
import { basePoint, changeMm } from "./wear.js";

const NAMES = { mm: "mm", in: "inches" };
const LARGEST_LIMIT_MM = decimal("6.5");
const UNLIKELY_CHANGE_MM = 3n * ONE;
const SMALL_MM = { tilt: decimal("0.2"), depression: 2n * ONE, height: 20n * ONE };
const TOO_FINE = { mm: /\.\d{3}/, thou: /\.\d{2}/ };
const NO_PLAY_MM = decimal("0.02");
const LARGER_UNITS = { mm: ["in"], thou: ["mm", "in"], in: [] };

/** The unit that a reading seems to be in, if not the chosen one. */
export function likelierUnit({ method, unit, base }, name, text) {
  const typed = lengthMm(text, unit);
  const baseMm = decimal(basePoint(base, name)?.base_mm);
  const fitsBetter = (other) => {
    if (baseMm === null) return method !== "depression" && typed > (method === "tilt" ? 3n : 600n) * ONE;
    return abs(typed - baseMm) > UNLIKELY_CHANGE_MM && abs(other - baseMm) < abs(typed - baseMm);
  };
  if (typed === null) return null;
  if (unit === "in") return fitsBetter((typed * 10n) / 254n) ? "mm" : null;
  if (unit !== "mm" || !baseMm) return null;
  const asInches = (typed * 254n) / 10n;
  const isInches = method === "tilt" ? typed * 2n < baseMm && baseMm * 10n <= asInches * 12n : fitsBetter(asInches);
  return isInches ? "in" : null;
}

export function unitQuestion(gauge, { name, text }) {
  const unit = likelierUnit(gauge, name, text);
  return unit ? `Point ${name}: ${figuresOf(text)} ${gauge.unit} is unlikely. Was it measured in ${NAMES[unit]}?` : "";
}

/** Why a record is implausible in its unit and would be bad news in another, or "". */
export function unitDoubt(gauge, points) {
  const { method, unit } = gauge;
  const isSmall = (mm) => abs(mm) < SMALL_MM[method];
  const hasNoPlay = (base, result) =>
    method === "tilt" && [result.mm, ...(base?.seen ?? []).map(decimal)].some((mm) => mm > 0n && mm <= NO_PLAY_MM);
  const isFine =
    unit !== "in" &&
    points.every(({ result }) => isSmall(result.mm)) &&
    points.some(({ text, base, result }) => TOO_FINE[unit].test(text) || hasNoPlay(base, result));
  const hasHalved = points.every(({ result, base }) => base && abs(result.mm) * 2n < largestYet(base));
  const isImplausible = hasHalved || (isFine && !gauge.confirmedUnits.includes(unit));
  const isHuge = points.some(({ result }) => result.wearMm > UNLIKELY_CHANGE_MM);
  const questions = [
    ...(isImplausible ? LARGER_UNITS[unit].flatMap((other) => points.map((p) => worseIn(other, gauge, p))) : []),
    ...(isHuge ? points.map((point) => unitQuestion(gauge, point)) : []),
  ];
  return questions.find(Boolean) ?? "";
}

const largestYet = ({ seen }) => seen.map((mm) => abs(decimal(mm))).reduce(larger);

function worseIn(other, { method, unit, limit, policy, hasInstallation }, { name, text, base, result }) {
  const isWhole = limit.form === "total" || (!base && method === "tilt" && !hasInstallation);
  const allowed = decimal(base && !isWhole ? base.allowed_mm : limit.value);
  if (!allowed || !(base || isWhole)) return "";
  const convert = (mm) => over(times(mm, MM_PER[other]), MM_PER[unit]);
  let wears = [convert(result.mm)];
  if (!isWhole) {
    const baseMm = decimal(base.base_mm);
    // A dial's or a height's own figure says nothing, so there the base may have slipped too.
    const bases = method !== "tilt" && abs(baseMm) < SMALL_MM[method] ? [baseMm, convert(baseMm)] : [baseMm];
    wears = bases.map((mm) => changeMm(method, mm, wears[0]) + decimal(base.carried_mm));
  }
  const isBad = (mm) =>
    mm * 100n >= allowed * BigInt(policy.plan_percent) && mm <= larger(LARGEST_LIMIT_MM, allowed * 2n);
  const wear = wears.find(isBad);
  if (wear === undefined) return "";
  const percent = plain(over(wear * 100n, allowed), 0);
  return `Point ${name}: ${figuresOf(text)} ${unit}. Was it measured in ${NAMES[other]}? Then the ring is at ${percent}% of its limit.`;
}
