"""Parses the flattened table, column by column."""

import datetime
import difflib
import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from catalog.lookup import find_model
from fleet.description import READERS
from inspections import kinds
from inspections.sheets.conventions import SIZES, date_reader, number_readers
from inspections.sheets.dates import Moment, parse_time
from inspections.sheets.faults import quoted
from inspections.sheets.flatten import HEADING_UNIT, ROW
from inspections.sheets.gaps import Table
from inspections.sheets.grid import Book, Mask
from inspections.sheets.headings import find_kind, is_base, split_unit, tidy
from inspections.sheets.names import inherit, parse_names, read_name
from inspections.sheets.options import Options
from inspections.sheets.parsed import Parsed, Parser, combine
from inspections.sheets.roles import VISIT
from inspections.sheets.values import NO_READING, Splitter, read_hours, read_reading
from inspections.sheets.vocabulary import NOT_GIVEN
from inspections.validation import clean_reading, date_faults, hours_faults

MAX_NOTE_LENGTH = 5_000
ONLY_POINT = "single"  # names the point of a sheet that has no column for it
_UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")


@dataclass(slots=True)
class Rows:
    """A row that only names a ring, or whose kind or date is faulty, has neither."""

    parser: Parser
    columns: dict[str, Parsed[Any]]  # what a record has one of
    described: dict[str, Parsed[str]]  # the ring's description
    point: Parsed[str]
    value: Parsed[str]
    unit: Parsed[str]
    is_base: Mask


def parse_rows(table: Table, options: Options, book: Book) -> Rows:
    parser = Parser(table, table[ROW].cells, book)
    split = number_readers(table, options, book)
    columns: dict[str, Parsed[Any]] = {"site": parse_names(parser, "site", options.site)}
    columns |= {name: parse_names(parser, name) for name in ("machine", "ring", "serial")}
    columns |= {name: parser.parse(name, "", _id) for name in ("record_id", "ring_id")}
    columns |= {"inspector": parser.parse("inspector", "", read_name)}
    columns |= {"note": parser.parse("note", "", _note)}
    columns |= {name: parser.parse(name, "", _details) for name in ("details", "settings")}
    described = {
        name: parser.parse(name, "", partial(_setting, name, split.get(name)))
        for name in ("limit", *READERS)
        if name in table
    }
    failed_before = parser.failed.copy()
    kind = parser.parse("kind", "", _kind)
    kind_failed = parser.failed & ~failed_before
    hours = _hours(parser, kind, split["hours"], split["value"])
    kind = _implied_kind(parser, kind, hours)
    moment = parser.parse(
        "date", None, partial(_moment, date_reader(table, options, book)), kind.mapped(bool)
    )
    point, value, unit = _readings(parser, kind, kind_failed, options, split["value"])
    _check_needed(parser, kind, hours, columns["machine"])
    valid = (moment.codes > 0) & (kind.codes > 0)
    if "record_id" not in table:
        _inherit_names(columns, described, kind, parser)
    columns["kind"], columns["hours"] = kind.only(valid), hours.only(valid)
    columns["date"] = moment.mapped(lambda moment: moment and moment[0]).only(valid)
    columns["time"] = parser.parse("time", None, _time, moment.mapped(lambda m: m and m[1])).only(
        valid
    )
    base = parser.column(VISIT).where(is_base)
    return Rows(
        parser,
        columns,
        described,
        point.only(valid & ~parser.failed),
        value.only(valid),
        unit.only(valid),
        base,
    )


def _inherit_names(
    columns: dict[str, Parsed[Any]],
    described: dict[str, Parsed[str]],
    kind: Parsed[str],
    parser: Parser,
) -> None:
    has_model = np.zeros(len(kind.codes), dtype=bool)
    for name in {"model", "design"} & described.keys():
        has_model |= described[name].codes > 0
    machine = columns["machine"].codes
    columns["site"] = inherit(columns["site"], "site", machine, machine > 0, has_model, parser)
    needs_ring = (machine > 0) & ~kind.where(lambda name: name in kinds.MACHINE_KINDS)
    owner = combine(columns["site"].codes, machine)[0]
    columns["ring"] = inherit(columns["ring"], "ring", owner, needs_ring, has_model, parser)


def _kind(text: str) -> str:
    if not text or (kind := find_kind(text)):
        return text and kind
    near = difflib.get_close_matches(text.lower()[:40], kinds.LABELS, 1)
    hint = f"Did you mean {near[0]}? " if near else ""
    raise ValueError(f"Unknown kind {quoted(text)}. {hint}The kinds are {', '.join(kinds.LABELS)}.")


def _hours(
    parser: Parser, kind: Parsed[str], split: Splitter, split_value: Splitter
) -> Parsed[Decimal | None]:
    """An `hours` row may have its reading under `value`."""

    def read(text: str, value: str) -> Decimal | None:
        given = {read_hours(text, split), read_hours(value, split_value) if value else None}
        if len(given := given - {None}) > 1:
            raise ValueError(f"The hours are {text} here, but {value} in the column value.")
        hours = given.pop() if given else None
        if hours is not None and (faults := hours_faults("", hours)):
            raise ValueError(faults[0].message)
        return None if hours is None else round(hours, 2)

    values = parser.column("value")
    is_hours = kind.where(lambda name: name == kinds.HOURS)
    return parser.parse(
        "hours",
        None,
        read,
        Parsed(["", *values.texts], (values.codes.astype(np.int32) + 1) * is_hours),
    )


def _implied_kind(parser: Parser, kind: Parsed[str], hours: Parsed[Any]) -> Parsed[str]:
    """A row with hours and nothing else is an hour reading."""
    has_more = parser.column("value").filled() | parser.column("point").filled()
    implied = (kind.codes == 0) & (hours.codes > 0) & ~has_more & ~parser.failed
    joined = Parsed([*kind.values, kinds.HOURS], np.where(implied, len(kind.values), kind.codes))
    return joined.mapped(str)


def _moment(read: Callable[[str], Moment], text: str, is_record: bool) -> Moment | None:
    if not text and not is_record:
        return None
    if not text:
        raise ValueError("The date is missing. If a blank means the one above, give --fill-down.")
    moment = read(text)
    if faults := date_faults(moment[0], None):
        raise ValueError(faults[0].message)
    return moment


def _time(text: str, in_date: datetime.time | None) -> datetime.time | None:
    return in_date if text.lower() in NOT_GIVEN else parse_time(text)


def _readings(
    parser: Parser, kind: Parsed[str], skip: Mask, options: Options, split: Splitter
) -> tuple[Parsed[str], Parsed[str], Parsed[str]]:
    is_wear = kind.where(lambda name: name in kinds.WEAR_KINDS)
    has_points = parser.column("point").cells >= 0
    points = parser.parse(
        "point", "", _point, Parsed([False, True], (is_wear & has_points).astype(np.int8))
    )
    stated = [parser.column(name) for name in ("unit", HEADING_UNIT, "kind")]
    codes, rows = combine(*(column.codes for column in stated))
    units = [
        (stated[0][row], stated[1][row] or split_unit(stated[2][row])[1], options.unit)
        for row in rows.tolist()
    ]

    def read(text: str, name: str, point: str, unit: tuple[str, str, str], is_skipped: bool) -> Any:
        if is_skipped:
            return NO_READING
        return read_reading(
            text, name, ONLY_POINT if name in kinds.WEAR_KINDS else point, unit, split
        )

    # A length is the same at any point, so each is parsed once and not once a point.
    skipped = Parsed([False, True], skip.astype(np.int8))
    found = parser.parse(
        "value", NO_READING, read, kind, points.only(~is_wear), Parsed(units, codes), skipped
    )
    own = found.mapped(lambda reading: reading[0])
    named = np.where(is_wear & has_points, points.codes + len(own.values), own.codes)
    point = Parsed([*own.values, *points.values], named).mapped(str)
    return point, found.mapped(lambda reading: reading[1]), found.mapped(lambda reading: reading[2])


def _point(text: str, is_needed: bool) -> str:
    name = re.sub(r"^(\d+)\.0$", r"\1", tidy(text))  # as a program writes 1 beside blanks
    return clean_reading(kinds.TILT, "mm", name, "0")[0] if is_needed else name


def _check_needed(
    parser: Parser, kind: Parsed[str], hours: Parsed[Any], machine: Parsed[str]
) -> None:
    is_hours = kind.where(lambda name: name == kinds.HOURS)
    lacks_hours = is_hours & (hours.codes == 0) & ~parser.failed
    parser.fault("hours", np.flatnonzero(lacks_hours), "The meter's reading is missing.")
    lacks_kind = (kind.codes == 0) & parser.column("point").filled() & ~parser.failed
    parser.fault("kind", np.flatnonzero(lacks_kind), "The kind is missing.")
    in_store = kind.where(lambda name: name in ("", *kinds.STORE_KINDS))
    in_store &= parser.column("serial").filled() | parser.column("ring_id").filled()
    in_store |= parser.column("settings").filled() & (kind.codes == 0)
    cause = "The machine is missing. If a blank means the one above, give --fill-down."
    parser.fault("machine", np.flatnonzero(~parser.column("machine").filled() & ~in_store), cause)


def _id(text: str) -> str:
    if text and not _UUID.fullmatch(text.lower()):
        raise ValueError("This is not an id from an export. On a new row, leave it blank.")
    return text.lower().replace("-", "")


def _note(text: str) -> str:
    if len(text) > MAX_NOTE_LENGTH:
        raise ValueError(f"A note may have {MAX_NOTE_LENGTH:,} characters.")
    return str(text).replace("\r\n", "\n")


def _details(text: str) -> str:
    try:
        if not text or (isinstance(json.loads(text), dict)):
            return str(text)
    except (ValueError, RecursionError):
        pass
    raise ValueError("The details are not as Slewlog exported them.")


def _setting(name: str, split: Splitter | None, text: str) -> str:
    if text.lower() in NOT_GIVEN:
        return ""
    if name in SIZES and split is not None:
        number, unit = split(text)
        return (
            tidy(text)
            if text.startswith(number) and "," not in text
            else f"{number} {unit}".strip()
        )
    if name == "model":
        spec = find_model(tidy(text)[:200])
        return spec.model if spec else read_name(text)
    return tidy(text)
