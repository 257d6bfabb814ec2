// Commissioning steps as catalog/commissioning/judge.py judges them.

import { decimal, plain, times } from "./decimal.js";
import { lengthMm } from "./readings.js";

/** The steps, with the backlash range for a module that was typed in. */
export function stepsFor({ steps, backlash }, readings) {
  const module = decimal(readings.module);
  const fits = ({ modules_mm: band }) => !band || (decimal(band[0]) < module && module <= decimal(band[1]));
  const rule = module && backlash.find(fits);
  if (!rule) return steps;
  const bound = (mm) => (mm === null || rule.modules_mm ? mm : plain(times(decimal(mm), module), 6));
  const range = { ...rule, min_mm: bound(rule.min_mm), max_mm: bound(rule.max_mm) };
  return steps.map((step) => (step.name === "backlash" ? { ...step, ...range } : step));
}

/** "ok", "failed" or "unknown". A step that was left out is never ok. */
export function judgeStep(step, text = "", unit) {
  if (step.kind === "confirm") return { yes: "ok", no: "failed" }[text] ?? "unknown";
  const [mm, least, most] = [lengthMm(text, unit), decimal(step.min_mm), decimal(step.max_mm)];
  if (mm === null || (least === null && most === null)) return "unknown";
  return (least !== null && mm < least) || (most !== null && mm > most) ? "failed" : "ok";
}
