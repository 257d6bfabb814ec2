// The text of one reading, as inspections/readings.py reads it.

import { ONE, abs, decimal, over, plain, rounded, times } from "./decimal.js";

export const DIAL = " to ";
export const REPEAT = "; ";
export const MM_PER = { mm: ONE, in: decimal("25.4"), thou: decimal("0.0254") };

const SHOWN_PLACES = { mm: 3, in: 4, thou: 1 };
const MEAN_PLACES = 15;

export const pointKey = (name) => name.trim().split(/\s+/).join(" ").toLowerCase();

/** One number, the difference of two dial readings or the mean of repeats. Null if unfinished. */
export function lengthMm(text, unit) {
  const isDial = text.includes(DIAL);
  const numbers = text.split(isDial ? DIAL : REPEAT).map(decimal);
  if (numbers.includes(null)) return null;
  const sizes = numbers.map((number) => times(number, MM_PER[unit]));
  if (isDial) return abs(sizes[0] - sizes[1]);
  return rounded(sizes.reduce((a, b) => a + b) / BigInt(sizes.length), MEAN_PLACES);
}

export const hasNegative = (text) => !text.includes(DIAL) && text.includes("-");

export const showLength = (mm, unit) => `${plain(over(mm, MM_PER[unit]), SHOWN_PLACES[unit])} ${unit}`;
