"""What the commands share: the `--on` and `--json` options, and tables for people."""

import argparse
import datetime
import json
from collections.abc import Iterable, Sequence
from typing import Any

from catalog.limits import INFERRED_ELEMENT
from inspections.rules.doubts import LABELS as DOUBT_KINDS


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")


def add_on_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--on",
        type=_day,
        metavar="DATE",
        help="the day to judge on (default today); later records are left out",
    )


def print_json(value: Any) -> None:
    print(json.dumps(value, indent=2))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [[_cell(cell) for cell in row] for row in (headings, *rows)]
    widths = [max(len(line[column]) for line in lines) for column in range(len(headings))]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths, strict=True)).rstrip())


def print_fleet(fleet: dict[str, Any], as_json: bool) -> None:
    """`fleet` is what `planning.judging.ring_json.fleet_json` gives."""
    if as_json:
        print_json(fleet)
        return
    rings = fleet["rings"]
    if not rings:
        print("No fitted rings.")
        return
    marks = _marks(rings)
    names = ("Site", "Machine", "Ring", "Overall", "Model", "Hours", "Status")
    print_table((*names, "Wear", "Limit", "Next task"), (_row(ring, marks) for ring in rings))
    notes = [
        f"{' '.join(filter(None, (ring['site'], ring['machine'], ring['ring'])))}: {note}"
        for ring in rings
        for note in _notes(ring)
    ]
    notes += [f"{mark} {note}" for note, mark in marks.items()]
    if notes:
        print("", *map(_cell, notes), sep="\n")


def _notes(ring: dict[str, Any]) -> list[str]:
    others = (f["summary"] for f in ring["findings"] if f["kind"] not in DOUBT_KINDS)
    return [*others, *ring["doubts"]]


def _marks(rings: list[dict[str, Any]]) -> dict[str, str]:
    """A footnote's mark for each thing that is said of a limit."""
    notes = dict.fromkeys(n for r in rings if r["wear"]["basis"] for n in r["wear"]["notes"])
    marks = {INFERRED_ELEMENT: "*"} if INFERRED_ELEMENT in notes else {}
    others = (note for note in notes if note != INFERRED_ELEMENT)
    return marks | {note: f"[{number}]" for number, note in enumerate(others, 1)}


def _row(ring: dict[str, Any], marks: dict[str, str]) -> list[object]:
    wear = ring["wear"]
    worn = limit = None
    if wear["mm"] is not None:
        share = "" if wear["percent"] is None else f" ({wear['percent']}%)"
        worn = f"{wear['mm']:.3f} mm{share} at {wear['point']}"
    if wear["basis"]:
        mark = "".join(mark for note, mark in marks.items() if note in wear["notes"])
        limit = f"{wear['printed']}, {wear['basis']}{mark}"
    names = [
        ring[key] for key in ("site", "machine", "ring", "overall", "model", "hours", "status")
    ]
    return [*names, worn, limit, _next_task(ring["due"])]


def _next_task(tasks: list[dict[str, Any]]) -> str:
    urgency = ("overdue", "due", "soon", "ok")
    task = min(
        tasks, key=lambda t: (urgency.index(t["state"]), t["planned_date"] or "9"), default=None
    )
    if task is None:
        return ""
    hours = None if task["at_hours"] is None else f"{task['at_hours']} h"
    when = " or ".join(filter(None, (hours, task["by_date"]))) or "now"
    others = sum(other["state"] == "overdue" for other in tasks if other is not task)
    state = task["state"] + (f", and {others} more" if others else "")
    return f"{task['task']} {when} ({state})"


def _cell(value: object) -> str:
    text = "-" if value is None or value == "" else str(value)
    # A name must not be able to steer the terminal.
    return "".join(character if character.isprintable() else "?" for character in text)


def _day(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2026-03-05") from None
