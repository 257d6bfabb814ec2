// Bolts as inspections/rules/bolts.py judges them. Both run against tests/tablet/cases.json.

import { ONE, decimal, times } from "./decimal.js";

export const SIDES = ["outer", "inner"];
export const BOLT_UNITS = {
  Nm: { size: ONE, of: "torque_nm" },
  "ft-lb": { size: decimal("1.3558179483314004"), of: "torque_nm" },
  kN: { size: ONE, of: "preload_kn" },
  lbf: { size: decimal("0.0044482216152605"), of: "preload_kn" },
  "%": { size: ONE },
};

const WORDS = { held: "tight", moved: "loose", broken: "failed", missing: "failed" };

export const sideOf = (bolt) => bolt.slice(0, 5);
export const numberOf = (bolt) => Number(bolt.slice(6));

/** `outer-all` stands for a circle whose count is not known. */
export function boltsOf(side, circles) {
  const { count } = circles[side];
  return count ? Array.from({ length: count }, (_, index) => `${side}-${index + 1}`) : [`${side}-all`];
}

/** A bolt that is named overrides its circle's `all`, and that the record's. */
export const readingOf = (readings, bolt) => readings[bolt] ?? readings[`${sideOf(bolt)}-all`] ?? readings.all;

/** `text` is a word, or a number and its unit. */
export function judgeBolt(text, circle) {
  if (text in WORDS) return WORDS[text];
  const [number, unit] = text.split(" ");
  const { size, of } = BOLT_UNITS[unit];
  const full = of ? decimal(circle[of]) : 100n * ONE;
  const found = times(decimal(number), size) * 100n;
  if (full === null) return found ? "unjudged" : "failed";
  if (found <= full * 80n) return "failed";
  return found < full * 90n ? "loose" : "tight";
}

/** A check on top of what is `known` of the ring's bolts: what stays open stays open. */
export function judgeBolts(readings, known) {
  const { circles } = known;
  const every = SIDES.flatMap((side) => boltsOf(side, circles));
  const named = Object.keys(readings).filter((name) => !name.endsWith("all"));
  const results = new Map();
  for (const bolt of [...every, ...named]) {
    const text = readingOf(readings, bolt);
    if (text !== undefined) results.set(bolt, judgeBolt(text, circles[sideOf(bolt)]));
  }
  const having = (result) => [...results.keys()].filter((bolt) => results.get(bolt) === result);
  const failed = new Set([...known.failed, ...having("failed")]);
  const replaceAll = known.replace_all || SIDES.some((side) => tooManyFailed(failed, side, circles));
  const replace = new Set([...known.replace, ...having("failed").flatMap((bolt) => withNeighbours(bolt, circles))]);
  if (replaceAll && having("failed").length) every.forEach((bolt) => replace.add(bolt));
  const isTight = (bolt) => (results.get(bolt) ?? results.get(`${sideOf(bolt)}-all`)) === "tight";
  const loose = new Set([...known.retighten.filter((bolt) => !isTight(bolt)), ...having("loose")]);
  return {
    results,
    replace: inOrder(replace),
    replaceAll,
    retighten: inOrder([...loose].filter((bolt) => !replace.has(bolt))),
    unjudged: having("unjudged"),
    unchecked: every.filter((bolt) => !results.has(bolt)),
  };
}

/** Each bolt is followed by the one across from it, and each cross halves the gaps left. */
export function crosswiseOrder(count) {
  const numbers = Array.from({ length: count }, (_, index) => index);
  if (count % 2) return numbers.map((index) => (((index * (count - 1)) / 2) % count) + 1);
  const arms = count % 4 ? [0, count / 2] : [0, count / 2, count / 4, (3 * count) / 4];
  const mirrored = (index) => parseInt([...index.toString(2).padStart(12, "0")].reverse().join(""), 2);
  const starts = numbers.slice(0, count / arms.length).sort((a, b) => mirrored(a) - mirrored(b));
  return starts.flatMap((start) => arms.map((arm) => start + arm + 1));
}

function tooManyFailed(failed, side, circles) {
  const { count } = circles[side];
  const failures = [...failed].filter((bolt) => sideOf(bolt) === side).length;
  return failed.has(`${side}-all`) || Boolean(count && failures * 100 >= count * 20);
}

function withNeighbours(bolt, circles) {
  if (bolt.endsWith("all")) return [bolt];
  const [side, number] = [sideOf(bolt), numberOf(bolt)];
  const { count } = circles[side];
  const numbers = [number - 1, number, number + 1].map((n) => (count ? ((n - 1 + count) % count) + 1 : n));
  return numbers.filter(Boolean).map((n) => `${side}-${n}`);
}

function inOrder(bolts) {
  return [...bolts].sort((a, b) => sideOf(b).localeCompare(sideOf(a)) || numberOf(a) - numberOf(b));
}
