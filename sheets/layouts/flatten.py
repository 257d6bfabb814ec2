"""Brings every layout to one: a reading a row."""

import re
from collections.abc import Sequence

import numpy as np

from catalog.units import LENGTH_MM, find_unit
from inspections import kinds
from sheets.formats.grid import NOWHERE, Book, Column
from sheets.layouts.block import Block
from sheets.layouts.gaps import Table, data_rows, fill_merged
from sheets.layouts.joining import join_readings, point_of, with_unit, zipped
from sheets.layouts.reading_rows import ASSUMED as ASSUMED
from sheets.layouts.reading_rows import HEADING_UNIT as HEADING_UNIT
from sheets.layouts.reading_rows import ROW as ROW
from sheets.layouts.reading_rows import constant, reading_rows, rows_of
from sheets.mapping.dates import date_in, is_date
from sheets.mapping.headings import (
    BASE,
    DATED,
    IGNORE,
    MEASURED,
    READING,
    REPEAT,
    Label,
    find_kind,
    method_in,
    words,
)
from sheets.mapping.mapping import Mapping
from sheets.mapping.numbers import NUMBER, is_number, without_bound
from sheets.mapping.parsed_columns import combine
from sheets.mapping.vocabulary import NOT_GIVEN
from sheets.proposing.cell_values import kind_and_point, retexted
from sheets.proposing.unread_serials import MARK, MOST_MARKS, mark_columns
from sheets.questions import choice
from sheets.remarks.news import remark_columns, remarks_above

UNREAD = "unread "  # starts the name of a column that is only compared: "unread columns:Owner"
NAMED_IN_CELLS = "named_in_cells"  # filled where the point is a cell's text, not a heading's
MOST_UNREAD = 12
_OWN_LIMIT = {"kind", "value", "limit"}  # in Slewlog's own layout a limit states its unit
_NO_MACHINE_NAME = re.compile(
    r"(?i)\D*|(?:sheet|tabelle|feuil|hoja|blad|ark|foglio|page|form)\W*\d+|.*(?:19|20)\d\d.*"
)


def flatten(block: Block, labels: list[Label], mapping: Mapping, book: Book) -> list[Table]:
    if not len(block.columns[0]):
        return []
    heads = dict(zip(map(_day_of, block.headings), block.heading_cells, strict=True))
    labels = [
        label._replace(point=_day_of(text)) if label.field == DATED else label
        for label, text in zip(labels, block.headings, strict=True)
    ]
    labelled = list(zip(labels, block.columns, strict=True))
    if any(label.field == REPEAT for label in labels):
        labelled = [
            (x._replace(field=READING, point="") if x.field == "value" else x, c)
            for x, c in labelled
        ]
    table = _fields(labelled)
    measured = [at for at, (label, _) in enumerate(labelled) if label.field in MEASURED]
    if not _has_what_it_needs(block, labels, table, book):
        return []
    keep = data_rows(block, table, book)
    table[ROW] = Column(
        [""], np.zeros(len(keep), dtype=np.int8), table.get("date", block.columns[0]).cells
    )
    for at in block.unread_columns[:MOST_UNREAD]:
        table[f"{UNREAD}columns:{block.headings[at]}"] = block.columns[at]
    table |= remark_columns(block, labels) | mark_columns(block, labels, table, book.report)
    if not block.is_form:
        fill_merged(table, "point" in table, mapping.fill_down, book)
    if block.left_out is not None:
        keep &= ~block.left_out
    table = rows_of(table, keep)
    readings = [
        (x, c if keep.all() else c.take(keep)) for x, c in map(labelled.__getitem__, measured)
    ]
    readings = join_readings(readings, [block.heading_cells[at] for at in measured], book)
    if BASE in block.stated:
        readings.append((Label(BASE), constant(table, *block.stated[BASE])))
    _add_stated(table, block, labels, mapping)
    table |= remarks_above(block, len(table[ROW]))
    _name_points(table)
    if not set(map(words, block.headings)) >= _OWN_LIMIT:
        _lend_unit(table)
    _as_settings(table)
    return [*_installations(table), *reading_rows(table, readings, heads, book)]


def _day_of(heading: str) -> str:
    return date_in(heading) or heading


def join(tables: Sequence[Table]) -> Table:
    names = dict.fromkeys(name for table in tables for name in table)
    unread = [name for name in names if name.startswith(UNREAD)][MOST_UNREAD * 2 :]
    unread += [name for name in names if name.startswith(MARK)][MOST_MARKS * 2 :]
    return {
        name: Column.joined([t[name] if name in t else constant(t, "", NOWHERE) for t in tables])
        for name in names
        if name not in unread
    }


def _fields(labelled: list[tuple[Label, Column]]) -> Table:
    table: Table = {}
    for label, column in labelled:
        if label.field not in (*MEASURED, IGNORE, "component", "point_part"):
            column = retexted(column, without_bound) if label.field.endswith("limit") else column
            is_size = label.field not in ("value", "hours", "kind", "point")
            table[label.field] = with_unit(column, label.unit) if is_size and label.unit else column
        if label.field == "point" and label.point:  # the circle of bolts that have only numbers
            table["point"] = point_of([Column.constant(label.point, len(column)), column])
    parts = [column for label, column in labelled if label.field in ("point", "point_part")]
    if any(label.field == "point_part" for label, _ in labelled):
        table["point"] = point_of([*map(_filled_down, parts[:-1]), parts[-1]])
    return table


def _filled_down(column: Column) -> Column:
    """The first part of a name is often written once for its group of rows."""
    rows = np.maximum.accumulate(np.arange(len(column)) * column.filled())
    return Column(column.texts, column.codes[rows], column.cells)


def _has_what_it_needs(block: Block, labels: list[Label], table: Table, book: Book) -> bool:
    has = {label.field for label in labels} | block.stated.keys()
    if "machine" not in has and not _NO_MACHINE_NAME.fullmatch(block.sheet):
        book.report.notice("Where a sheet names no machine, its own name was taken as that.")
        block.stated["machine"] = block.sheet, block.heading_cells[0]
    is_dated = bool(has & {"date", DATED})
    has_work = bool(has & {"value", "kind", *MEASURED}) or ("hours" in has and "model" not in has)
    missing = ["machine"] * ("machine" not in table and "machine" not in block.stated)
    missing += ["date"] * (has_work and not is_dated)
    for name in missing:
        _ask_for(name, block, labels, book)
    if "hours" in table and "date" not in has and not missing:
        book.report.notice("The hours have no date beside them and were ignored.")
        del table["hours"]
    if missing == ["machine"] and book.report.is_unsettled:
        block.stated["machine"] = "?", block.heading_cells[0]  # to find the other questions
        return True
    return not missing


def _ask_for(field: str, block: Block, labels: list[Label], book: Book) -> None:
    def fits(text: str) -> bool:
        is_figure = is_number(text) and not text.isdigit()
        return is_date(text) if field == "date" else not (is_date(text) or is_figure)

    spare = (IGNORE, "site", "serial", "machine_serial", "installed", "unit")
    choices = [
        choice(f"The column {heading}", columns={heading: field})
        for heading, label, column in zip(block.headings, labels, block.columns, strict=True)
        if heading and label.field in spare and column[0] and fits(column[0])
    ]
    choices += [
        choice(f"{pair.label}: {pair.text}", labels={pair.label: field})
        for pair in block.pairs
        if pair.label and book.report.labels[pair.label].holds in spare and fits(pair.text)
    ]
    if block.sheet and fits(block.sheet):
        choices.append(choice(f"The sheet's name, {block.sheet}", labels={"tab": field}))
    place = book.row_place(block.heading_cells[0])
    if choices:
        book.report.ask(place, f"No {field} is named. Where does it stand?", choices)
    else:
        book.report.fault(place, f"No {field} is named. Add a column {field!r}.")


def _add_stated(table: Table, block: Block, labels: list[Label], mapping: Mapping) -> None:
    for name, (text, cell) in block.stated.items():
        if name not in table and name not in (BASE, "component", "point_part"):
            table[HEADING_UNIT if name == "unit" else name] = constant(table, text, cell)
    for pair in block.unread[:MOST_UNREAD]:
        table[f"{UNREAD}labels:{pair.label}"] = constant(table, pair.text, pair.cell)
    for label, cell in zip(labels, block.heading_cells, strict=True):
        if label.field == "value" and label.unit:
            table[HEADING_UNIT] = constant(table, label.unit, cell)
    if "value" in table or any(label.field in MEASURED for label in labels):
        kind = constant(table, mapping.kind or method_in(block.sheet), NOWHERE)
        table["kind"] = table["kind"].otherwise(kind) if "kind" in table else kind


def _name_points(table: Table) -> None:
    """A cell such as `SLEW-TILT-F`, or `tilt:F` from the mapping, names the kind and the point."""
    if "point" in table:
        table[NAMED_IN_CELLS] = constant(table, "yes", NOWHERE)
    if "kind" not in table:
        return
    parts = {}
    for text in table["kind"].texts:
        name, _, point = text.partition(":")
        if text and not find_kind(text):
            parts[text] = (name, point) if find_kind(name) else kind_and_point(text)
    if any(point for _, point in parts.values()):
        named = retexted(table["kind"], lambda text: parts.get(text, ("", ""))[1])
        given = [table["point"], named] if "point" in table else [named]
        table["point"] = zipped(given, lambda cells: " ".join(dict.fromkeys(cells)))
        table[NAMED_IN_CELLS] = constant(table, "yes", NOWHERE)
    table["kind"] = retexted(table["kind"], lambda text: parts.get(text, ("",))[0] or text)


def _lend_unit(table: Table) -> None:
    """A limit that is a bare number is in its row's unit, if that is one of length."""
    if "unit" not in table:
        return
    for name in [name for name in table if name.endswith("limit")]:
        limit, units = table[name], table["unit"]
        bare = limit.where(NUMBER.fullmatch) & units.where(lambda t: find_unit(t) in LENGTH_MM)
        if "limit_form" in table:
            bare &= ~table["limit_form"].where(lambda text: words(text) == "multiple")
        if bare.any():
            codes, rows = combine(limit.codes, units.codes)
            texts = [
                type(limit[row])(f"{limit[row]} {units[row]}") if bare[row] else limit[row]
                for row in rows.tolist()
            ]
            table[name] = Column(texts, codes, limit.cells)


def _as_settings(table: Table) -> None:
    """Gives a total limit and a prescribed torque the names that a ring keeps them under."""
    if (total := table.pop("total_limit", None)) is not None:
        table["tilt_limit"] = retexted(
            total, lambda text: type(text)(f"{text} total") if is_number(text) else text
        )
    if (torque := table.pop("bolt_torque", None)) is not None:
        points = table.get("point") or constant(table, "", NOWHERE)
        for side, other in (("outer", "inner"), ("inner", "outer")):
            is_other = np.array([t.lower().startswith(other) for t in points.texts])[points.codes]
            codes = np.where(is_other, len(torque.texts), torque.codes)
            table[f"{side}_bolt_torque"] = Column([*torque.texts, ""], codes, torque.cells)


def _installations(table: Table) -> list[Table]:
    """A column `installed` holds the date of a record of its own."""
    dates, hours = table.pop("installed", None), table.pop("installed_hours", None)
    if dates is None:
        return []
    own = {"date": dates, "kind": constant(table, kinds.INSTALLED, NOWHERE)}
    own |= {} if hours is None else {"hours": hours}
    shared = {
        n: table[n] for n in (ROW, "site", "machine", "ring", "serial", "model") if n in table
    }
    return [rows_of(shared | own, dates.where(lambda text: text.lower() not in NOT_GIVEN))]
