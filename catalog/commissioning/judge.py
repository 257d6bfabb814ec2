"""Judges a commissioning record. A step that was left out is unknown, never ok."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from catalog.commissioning.checks import Check, commissioning_limits
from catalog.spec import RingSpec
from catalog.units import LENGTH_MM, parse_number, parse_unit

Verdict = Literal["ok", "failed", "unknown"]

LENGTHS = ("flatness", "backlash", "clearance")  # in the record's unit
NUMBERS = (*LENGTHS, "module")
CONFIRMATIONS = (
    "soft-zone",
    "new-bolts",
    "bolts-stage-1",
    "bolts-stage-2",
    "turns-freely",
    "raceway-greased",
    "gear-greased",
)
LARGEST_NUMBER = 1000


@dataclass(frozen=True, slots=True)
class Result:
    check: Check
    found: str  # as entered, with its unit; empty if left out
    verdict: Verdict
    reason: str = ""
    found_mm: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Judgement:
    results: tuple[Result, ...]

    @property
    def verdict(self) -> Verdict:
        verdicts = {result.verdict for result in self.results}
        if "failed" in verdicts:
            return "failed"
        return "unknown" if "unknown" in verdicts else "ok"


def parse_readings(readings: Mapping[str, str]) -> dict[str, Decimal | bool]:
    """Raises ValueError, naming the reading, for one that a record must not hold."""
    parsed: dict[str, Decimal | bool] = {}
    for name, text in readings.items():
        if name in CONFIRMATIONS:
            answer = text.strip().lower()
            if answer not in ("yes", "no"):
                raise ValueError(f"{name}: answer yes or no, not {text[:40]!r}.")
            parsed[name] = answer == "yes"
        elif name in NUMBERS:
            parsed[name] = _size(name, text)
        else:
            known = ", ".join(NUMBERS + CONFIRMATIONS)
            raise ValueError(f"Commissioning has no reading {name[:40]!r}: use {known}.")
    return parsed


def _size(name: str, text: str) -> Decimal:
    try:
        number = parse_number(text)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    if not 0 <= number <= LARGEST_NUMBER:
        raise ValueError(f"{name}: {text} is not between 0 and {LARGEST_NUMBER}.")
    if name == "module" and not number:
        raise ValueError("module: a gear's module cannot be 0.")
    return number


def judge_commissioning(
    spec: RingSpec, unit: str, readings: Mapping[str, str], module_mm: Decimal | None = None
) -> Judgement:
    """`module_mm` is the catalogue's; the record's own `module` is used only without it."""
    values = parse_readings(readings)
    unit = parse_unit(unit, LENGTH_MM)
    if module_mm is None and "module" in values:
        module_mm = Decimal(values["module"])
    results = tuple(
        _judge(check, values.get(check["name"]), unit)
        for check in commissioning_limits(spec, module_mm)
        if check["kind"] != "module"
    )
    return Judgement(results)


def _judge(check: Check, value: Decimal | bool | None, unit: str) -> Result:
    if value is None:
        return Result(check, "", "unknown", "not recorded")
    if isinstance(value, bool):
        return Result(check, "yes", "ok") if value else Result(check, "no", "failed", "not done")
    found, mm = f"{value} {unit}", value * LENGTH_MM[unit]
    least, most = check["min_mm"], check["max_mm"]
    if least is None and most is None:
        return Result(check, found, "unknown", "no limit is known", mm)
    if least is not None and mm < Decimal(least):
        return Result(check, found, "failed", f"under {least} mm", mm)
    if most is not None and mm > Decimal(most):
        return Result(check, found, "failed", f"over {most} mm", mm)
    return Result(check, found, "ok", found_mm=mm)
