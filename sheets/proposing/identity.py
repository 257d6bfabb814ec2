"""One machine taken for two, or two for one. Either starts its wear again from nothing."""

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from inspections import kinds
from sheets.faults import Report, quoted
from sheets.layouts.flatten import UNREAD
from sheets.mapping.headings import IGNORE, words
from sheets.mapping.names import name_key
from sheets.mapping.parsed_columns import combine, spread
from sheets.mapping.records import SheetRecord
from sheets.mapping.rows import Rows
from sheets.mapping.vocabulary import HEADINGS
from sheets.proposing.labels import TAB, TITLE
from sheets.questions import Choice, choice
from sheets.sheet import Sheet

_OWN_LAYOUT = {"site", "machine", "date", "kind", "value"}
_SUBJECTS = {TAB: "The sheet's name", TITLE: "The title"}


def check_identity(sheet: Sheet, rows: Rows) -> None:
    if "record_id" not in sheet.parser.table:
        _check_split(sheet, "site", lambda r: (r.machine, r.place), lambda r: r.site)
        _check_split(sheet, "ring", lambda r: (r.site, r.machine), lambda r: r.place)
    if not _check_merged(sheet, rows):
        _check_repeats(sheet)


def sources(report: Report, field: str) -> dict[str, dict[str, str]]:
    """The headings and labels that were taken for the field, if no person has confirmed them."""
    found = {}
    for name, shown in (("columns", report.headings), ("labels", report.labels)):
        chosen = set(map(words, getattr(report.mapping, name)))
        texts = [t for t, h in shown.items() if h.holds == field and words(t) not in chosen]
        if texts:
            found[name] = dict.fromkeys(texts, field)
    return found


def restated(label: str, given: dict[str, dict[str, str]], meaning: str) -> Choice:
    return choice(label, **{name: dict.fromkeys(texts, meaning) for name, texts in given.items()})


def _check_split(
    sheet: Sheet,
    field: str,
    owner: Callable[[SheetRecord], object],
    name: Callable[[SheetRecord], str],
) -> None:
    given = sources(sheet.report, field)
    headings = {words(text): text for texts in given.values() for text in texts}
    if all(
        text in HEADINGS["vessel"] or (field == "ring" and text != "place") for text in headings
    ):
        return
    if set(map(words, sheet.report.headings)) >= _OWN_LAYOUT and "site" in headings:
        return  # there a site is part of the machine's name by definition
    is_weak = any(text in HEADINGS["weak"] or text == "place" for text in headings)
    histories: defaultdict[object, defaultdict[str, list[SheetRecord]]]
    histories = defaultdict(lambda: defaultdict(list))
    for record in sheet.records:
        if record.date and name(record):
            histories[owner(record)][name(record)].append(record)
    for parts in histories.values():
        if len(parts) > 1 and (later := _moved(list(parts.values()), is_weak)):
            names = " and ".join(map(quoted, list(parts)[:2]))
            apart = "Different machines of one name" if field == "site" else "Different rings"
            sheet.report.ask(
                sheet.place(later),
                f"{later.machine} is at {names} under {quoted(min(headings.values()))}. "
                "What does that say?",
                [
                    restated("Where the one machine was at the time", given, IGNORE),
                    restated(apart, given, field),
                ],
            )
            return


def _moved(parts: list[list[SheetRecord]], is_weak: bool) -> SheetRecord | None:
    """A record of the second place, unless something shows that the two are different rings."""
    days = [{r.date for r in part if r.date} for part in parts]
    models = {r.description["model"] for part in parts for r in part if "model" in r.description}
    serials = {r.serial for part in parts for r in part if r.serial}
    if sum(map(len, days)) > len(set().union(*days)) or len(parts) in (len(models), len(serials)):
        return None
    ordered = sorted(zip(days, parts, strict=True), key=lambda item: min(item[0]))
    for (earlier, _), (later, records) in pairwise(ordered):
        is_new = any(record.kind == kinds.INSTALLED for record in records)
        if not is_new and (is_weak or max(earlier) < min(later)):
            return records[0]
    return None


def _check_merged(sheet: Sheet, rows: Rows) -> bool:
    """Asks about unread text that differs between the visits of one ring."""
    parser, is_asked = sheet.parser, False
    unread = [name for name in parser.table if name.startswith(UNREAD)]
    if not unread:
        return False
    is_wear = rows.columns["kind"].where(lambda kind: kind in kinds.WEAR_KINDS)
    ring, first = combine(*(rows.columns[n].codes for n in ("site", "machine", "ring", "kind")))
    repeats = np.array([record.has_repeats for record in sheet.records])
    for name in unread:
        texts = parser.parse(name, "", name_key).only(is_wear)
        differs = spread(texts.codes, ring, len(first))[1][ring] & (texts.codes > 0)
        within = spread(texts.codes, sheet.record_of_row, len(repeats))[1]
        if not differs.any() or (within.any() and not (within & repeats).any()):
            continue  # it describes the points, which are told apart already
        where, _, text = name.removeprefix(UNREAD).partition(":")
        row = int(np.argmax(differs))
        other = int(np.argmax((ring == ring[row]) & differs & (texts.codes != texts.codes[row])))
        one, two = (quoted(parser.table[name][at]) for at in (row, other))
        answers = {IGNORE: "Nothing that matters: it is one ring"}
        if within.any() and where == "columns":
            answers["point_part"] = "Part of the point's name"
        answers |= {"site": "The site or vessel: the machines differ", "ring": "Which ring it is"}
        if "serial" not in parser.table and text not in _SUBJECTS:
            answers["serial"] = "The ring's serial"
        also = dict.fromkeys(_unread(sheet) if repeats.any() else (), IGNORE)
        machine = sheet.records[sheet.record_of_row[row]].machine
        sheet.report.ask(
            parser.book.place(int(parser.table[name].cells[other])),
            f"{_SUBJECTS.get(text, quoted(text))} went unread, and differs for {machine}: "
            f"{one} and {two}. What does it say?",
            [
                choice(label, columns=also | {text: meaning})
                if where == "columns"
                else choice(label, columns=also, labels={text: meaning})
                for meaning, label in answers.items()
            ],
        )
        is_asked = True
    return is_asked


def _unread(sheet: Sheet) -> list[str]:
    chosen = set(map(words, sheet.options.columns))
    return [
        heading.text
        for heading in sheet.report.headings.values()
        if heading.holds == IGNORE and heading.example and words(heading.text) not in chosen
    ]


def _check_repeats(sheet: Sheet) -> None:
    """A column that was ignored may tell the rows apart, and their mean would hide the worse."""
    repeated = next((record for record in sheet.records if record.has_repeats), None)
    if repeated and (unread := _unread(sheet)):
        out = dict.fromkeys(unread, IGNORE)
        parts = (
            choice(f"{text} is part of the point's name", columns=out | {text: "point_part"})
            for text in unread[:8]
        )
        names = ", ".join(map(repr, unread))
        cause = f"A point has several readings that day, and {names} went unread. Why?"
        choices = [choice("They are repeats", columns=out), *parts]
        sheet.fault(repeated, "point", cause, choices=choices)
