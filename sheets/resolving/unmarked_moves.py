"""Asks when one ring's records end, another's begin elsewhere, and both bear the same number."""

import datetime
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inspections import kinds
from sheets.faults import quoted
from sheets.mapping.names import name_key
from sheets.mapping.parsed_columns import combine
from sheets.mapping.records import SheetRecord
from sheets.proposing.cell_values import KEEP, MOST_ASKED, rules_for
from sheets.proposing.unread_serials import IN_TEXT, MARK, mark_keys
from sheets.questions import Choice, choice
from sheets.resolving.history import History
from sheets.resolving.mistaken_serials import SHARED
from sheets.resolving.register import Ring
from sheets.sheet import Sheet

_SERIAL = "serial"


class _Mark(NamedTuple):
    text: str
    where: str  # `columns`, `labels`, IN_TEXT, or _SERIAL for the ring's own
    name: str = ""


def keys_in(sheet: Sheet) -> set[str]:
    """By which the stored rings that it may speak of are found."""
    table = sheet.parser.table
    names = [name for name in table if name.startswith(MARK) or name == _SERIAL]
    return {key for name in names for text in table[name].texts for key in mark_keys(text)}


def check_moves(history: History) -> None:
    sheet = history.sheet
    if sheet.report.faults or "record_id" in sheet.parser.table:
        return
    shared = {key: marks for key, marks in _marks(history).items() if len(marks) > 1}
    if not shared:
        return
    days, settled = _days(history), rules_for(sheet.options, SHARED)
    asked: set[Ring] = set()
    for key, marks in sorted(shared.items()):
        rings = sorted((ring for ring in marks if days[ring.id]), key=lambda r: min(days[r.id]))
        if key in settled or any(max(days[a.id]) > min(days[b.id]) for a, b in pairwise(rings)):
            continue  # on two at once, it is of a contract or a gauge
        for old, new in pairwise(rings):
            has_moved = len(days[old.id]) > 1 and old.machine is not new.machine
            is_news = (old.is_new or new.is_new) and new not in asked and len(asked) < MOST_ASKED
            if has_moved and is_news and not _is_told_apart(sheet, old, new, key):
                asked.add(new)
                _ask(sheet, key, old, new, marks[old], marks[new])


def _marks(history: History) -> dict[str, dict[Ring, _Mark]]:
    sheet, rings = history.sheet, history.rings
    found: defaultdict[str, dict[Ring, _Mark]] = defaultdict(dict)
    for ring in history.register.rings.values():
        for key in mark_keys(ring.serial) if ring.serial else ():
            found[key][ring] = _Mark(ring.serial, _SERIAL)
    names = [name for name in sheet.parser.table if name.startswith(MARK)]
    if not names:
        return found
    ring_of_record = np.zeros(int(sheet.record_of_row.max()) + 1, dtype=np.int32)
    for number, ring in enumerate(rings, 1):
        ring_of_record[sheet.record_of_row[[record.row for record in ring.records]]] = number
    ring_of_row = ring_of_record[sheet.record_of_row]
    for name in names:
        column = sheet.parser.table[name]
        where, _, heading = name.removeprefix(MARK).partition(":")
        keys = list(map(mark_keys, column.texts))
        for row in combine(ring_of_row, column.codes)[1].tolist():
            for key in keys[column.codes[row]] if ring_of_row[row] else ():
                mark = _Mark(column[row], where, heading)
                found[key].setdefault(rings[ring_of_row[row] - 1], mark)
    return found


def _days(history: History) -> defaultdict[str, set[datetime.date]]:
    days = defaultdict(set)
    for entry in history.all_entries():
        if entry.kind not in kinds.MACHINE_KINDS:
            days[entry.ring].add(entry.date)
    return days


def _is_told_apart(sheet: Sheet, old: Ring, new: Ring, key: str) -> bool:
    """By serials of their own that have nothing in common, or that a person has called two."""
    if not (old.serial and new.serial):
        return False
    answered = rules_for(sheet.options, _SERIAL).keys() & map(name_key, (old.serial, new.serial))
    return bool(answered) or key not in mark_keys(old.serial) & mark_keys(new.serial)


def _ask(sheet: Sheet, key: str, old: Ring, new: Ring, first: _Mark, second: _Mark) -> None:
    choices: list[Choice] = []
    unread = [mark for mark in (first, second) if mark.where != _SERIAL]
    if not unread:
        typed, known = (new, old) if new.is_new else (old, new)
        same = {f"{_SERIAL}:{typed.serial}": known.serial}
        choices.append(choice(f"It is {known.serial}", values=same))
    elif all(mark.where != IN_TEXT for mark in unread):
        given: defaultdict[str, dict[str, str]] = defaultdict(dict)
        for mark in unread:
            given[mark.where][mark.name] = _SERIAL
        choices.append(choice("That is the ring's serial", **given))
    choices.append(choice("They are two rings", values={f"{SHARED}:{key}": KEEP}))
    before, after = (ring.machine.name if ring.machine else "no machine" for ring in (old, new))
    record: SheetRecord = (new.records or old.records)[0]
    sheet.report.ask(
        sheet.place(record),
        f"The ring on {before} has {quoted(first.text)}, and its records end before those of the "
        f"ring on {after} begin, with {quoted(second.text)}. If that is one ring that moved, it "
        "needs its serial under 'serial', and an 'installed' row (on a form, that label).",
        choices,
    )
