"""The one reader: the bytes of a file in, its records out.

file -> grids -> tables or forms -> a reading a row -> parsed columns -> records
"""

from sheets.faults import Heading, Place, Report, refusal
from sheets.formats.delimited import read_delimited
from sheets.formats.grid import Book, Grid
from sheets.formats.workbook import XLS_START, ZIP_START, read_workbook
from sheets.layouts.block import Block, is_label_row
from sheets.layouts.flatten import ROW, flatten, join
from sheets.layouts.gaps import Table
from sheets.layouts.paper_forms import FORM_ABOVE, find_forms, form_above
from sheets.layouts.tables import (
    dated_heading_rows,
    find_tables,
    is_figure,
    undated_heading_rows,
    unknown_heading_rows,
)
from sheets.mapping.column_roles import describe, settle_roles
from sheets.mapping.dates import is_date
from sheets.mapping.headings import DATED, IGNORE, MEASURED, READING, Label, Reader, words
from sheets.mapping.mapping import NO_SAVED, Mapping
from sheets.mapping.names import name_key
from sheets.mapping.numbers import is_number, without_bound
from sheets.mapping.records import gather_records
from sheets.mapping.rows import parse_rows
from sheets.options import MAX_FILE_BYTES, MAX_ROWS, Progress, no_progress
from sheets.proposing.cell_values import apply_values, rules_for
from sheets.proposing.identity import check_identity
from sheets.proposing.labels import TAB, TITLE, settle_labels
from sheets.proposing.out_of_sight import ask_if_hidden, settle_marks
from sheets.proposing.recognising import with_named, with_recognised
from sheets.questions import Choice, choice
from sheets.remarks.asking import check_remarks
from sheets.remarks.news import with_answers
from sheets.sheet import Sheet

_NO_HEADINGS = (
    "No table or form was found. A table needs headings such as machine, model, date, kind, "
    "point, value and unit. If they are called otherwise, say what each column holds."
)
_NO_READINGS = "This is a sheet of readings, but none could be read."


def check_size(size_bytes: int) -> None:
    if size_bytes > MAX_FILE_BYTES:
        raise refusal(
            f"The file has {size_bytes // 10**6:,} MB; the limit is "
            f"{MAX_FILE_BYTES // 10**6} MB. Split it."
        )


def read_sheet(
    data: bytes,
    options: Mapping,
    report: Report,
    progress: Progress = no_progress,
    saved: dict[str, Mapping] | None = None,
) -> Sheet:
    """Faults and questions go to `report`. Raises SheetError only if nothing can be read at all."""
    check_size(len(data))
    progress("Opening the file", 0, 0)
    book = Book(report)
    report.mapping = with_named(options, saved or {})
    read_file = read_workbook if data.startswith((ZIP_START, XLS_START)) else read_delimited
    read_file(data, report.mapping, book)
    mapping = with_recognised(report.mapping, saved or {}, lambda m: _headings(book, m), book)
    report.mapping = mapping
    if mapping.saved not in ("", NO_SAVED):
        report.notice(f"Read by the saved mapping {mapping.saved!r}.")
    tables, measured = _tables(book, mapping)
    _check_named(options, report)
    if not tables:
        report.raise_faults()
        raise refusal(
            "The file has no rows of data." if "Layout" in report.read_as else _NO_HEADINGS
        )
    table = join(tables)
    tables.clear()
    table = join(with_answers(table, mapping))
    book.forget_cells()
    progress("Reading rows", 0, 0)
    rows = parse_rows(table, mapping, book)
    records, record_of_row = gather_records(rows)
    sheet = Sheet(records, rows.parser, record_of_row, rows.point, mapping)
    check_identity(sheet, rows)
    if measured and not report.faults and not _has_work(sheet, measured):
        report.fault(measured[0][0], _NO_READINGS)
    check_remarks(sheet, rows, any(is_wide for _, is_wide in measured))
    return sheet


def _has_work(sheet: Sheet, measured: list[tuple[Place, bool]]) -> bool:
    """Hours alone do not do for a sheet that has columns for readings."""
    idle = ("", "hours", "installed") if any(is_wide for _, is_wide in measured) else ("",)
    return any(record.kind not in idle for record in sheet.records)


def _headings(book: Book, mapping: Mapping) -> list[str]:
    """As the mapping would find them. Nothing is reported."""
    read, report, book.report = Reader(mapping.columns, mapping.labels), book.report, Report()
    blocks = [block for grid in _grids(book, mapping) for block in _blocks(grid, read, book)]
    book.report = report
    return [text for b in blocks for text in b.headings if not (b.is_form and text == "visit")]


def _grids(book: Book, mapping: Mapping) -> list[Grid]:
    return [grid for grid in book.grids if grid.name not in mapping.skip_sheets]


def _tables(book: Book, mapping: Mapping) -> tuple[list[Table], list[tuple[Place, bool]]]:
    """Also the places of the dated ones, each with whether it has columns of readings."""
    read = Reader(mapping.columns, mapping.labels)
    tables: list[Table] = []
    measured = []
    layouts: dict[str, None] = {}
    rows = 0
    for grid in _grids(book, mapping):
        if blocks := _blocks(grid, read, book):
            ask_if_hidden(grid, mapping, book)
        else:
            _pass_over(grid, read, book)
        for block in blocks:
            settle_labels(block, read, book)
            labels = settle_roles(block, read, book)
            describe(block, labels, book.report)
            layouts[_layout(block, labels)] = None
            book.report.read_as["Layout"] = "; ".join(layouts)
            settle_marks(grid, block, labels, mapping, book)
            apply_values(block, labels, mapping, book)
            flat = [t for t in flatten(block, labels, mapping, book) if len(t[ROW])]
            tables += flat
            fields = {label.field for label in labels}
            if flat and fields & {"date", DATED}:
                is_wide = bool(fields & set(MEASURED)) or "kind" in block.stated
                is_wide |= any(label.kind for label in labels)
                is_wide &= not fields & {"kind", "value"} and mapping.kind != "hours"
                if is_wide or "model" not in fields:
                    measured.append((book.row_place(block.heading_cells[0]), is_wide))
            rows += sum(len(table[ROW]) for table in flat)
            if rows > MAX_ROWS:
                raise refusal(f"The file has over {MAX_ROWS:,} readings, the limit. Split it.")
    return tables, measured


def _check_named(given: Mapping, report: Report) -> None:
    """A slip in what the user has just typed must not pass. A saved mapping may know more."""
    for what, names, found in (
        ("heading", given.columns, [*report.headings]),
        ("label", given.labels, [*report.labels, TAB, TITLE]),
    ):
        for name in names:
            if words(name) not in map(words, found):
                report.fault(Place(), f"The mapping names {name!r}, but no {what} is so called.")


def _blocks(grid: Grid, read: Reader, book: Book) -> list[Block]:
    if rows := dated_heading_rows(grid, read):
        above = [row for row in unknown_heading_rows(grid) if row < rows[0] - 1]
        if above and _is_read(grid, above[0], read):
            rows = above + rows
        elif above:
            _ask_of_table_above(grid, above[0], rows[0], book)
        _refuse_form_above(grid, rows[0], read, book)
        return list(find_tables(grid, rows, read, book))
    if forms := list(find_forms(grid, read, book)):
        return forms
    rows = undated_heading_rows(grid, read)
    rows = rows or [
        row
        for row in unknown_heading_rows(grid)
        if len(book.grids) == 1 or _is_read(grid, row, read)
    ]
    return list(find_tables(grid, rows, read, book)) if rows else []


def _is_read(grid: Grid, row: int, read: Reader) -> bool:
    """Whether the mapping names the column of dates under these unknown headings."""
    return words(_date_heading(grid, row)) in read.columns


def _date_heading(grid: Grid, row: int) -> str:
    return next(a for a, b in zip(grid.row(row), grid.row(row + 1), strict=True) if is_date(b))


def _read_table(grid: Grid, row: int) -> Choice:
    heading = _date_heading(grid, row)
    return choice(f"Read it: the dates are under {heading}", columns={heading: "date"})


def _ask_of_table_above(grid: Grid, row: int, end: int, book: Book) -> None:
    cells, heading = grid.row(row), _date_heading(grid, row)
    has_figure = any(is_figure(c) and not is_date(c) for c in grid.row(row + 1))
    is_answered = name_key(heading) in rules_for(book.report.mapping, "table")
    if has_figure and row + 1 < end and not is_label_row(cells) and not is_answered:
        out = choice("It holds none: leave it out", values={f"table:{heading}": IGNORE})
        cause = (
            "This table has dates and numbers, but no headings that are known. Are they readings?"
        )
        book.report.ask(book.row_place(grid.cell(row, 0)), cause, [_read_table(grid, row), out])


def _refuse_form_above(grid: Grid, row: int, read: Reader, book: Book) -> None:
    first = form_above(grid, row, read)
    if first is not None and FORM_ABOVE not in book.report.mapping.values:
        out = choice("It holds no readings: leave it out", values={FORM_ABOVE: IGNORE})
        cause = "A form stands above a table. Put each on a sheet or in a file of its own."
        book.report.ask(book.row_place(grid.cell(first, 0)), cause, [out])


def _pass_over(grid: Grid, read: Reader, book: Book) -> None:
    """A cover sheet may go unread, but not a form that lacks its dates."""
    top = [grid.row(row) for row in range(min(grid.height, 30))]
    fields = {read(cell.partition(":")[0]).field for row in top for cell in row if cell}
    is_dated = grid.count(is_date).any()
    figures = grid.count(lambda text: is_number(without_bound(text))).sum()
    if len(book.grids) > 1 and (figures >= 1 if is_dated else figures >= 2 and "machine" in fields):
        lacks = "no headings that are known" if is_dated else "no row of dates"
        cause = f"This looks like a form, but has {lacks}. Mend it, if it holds readings."
        answer = choice("It holds none: leave it out", skip_sheets=(grid.name,))
        tables = [_read_table(grid, row) for row in unknown_heading_rows(grid)]
        if tables:
            cause = "This has dates and numbers, but no headings that are known. Are they readings?"
        book.report.fault(Place(grid.name), cause, [*tables, answer])
    elif grid.name:
        book.report.notice(f"Sheet {grid.name!r} holds no table or form and was skipped.")
    if len(book.grids) == 1:  # so that the user can say what its columns hold
        for cell in filter(None, max(top, key=lambda row: sum(map(bool, row)))):
            book.report.headings[cell] = Heading(str(cell), read(cell).field or IGNORE, "", "")


def _layout(block: Block, labels: list[Label]) -> str:
    fields = {label.field for label in labels}
    if block.is_form:
        return "a form, points down and visits across"
    if DATED in fields:
        return "a table with the visits across"
    if any(label.field == READING and label.point for label in labels):
        return "a visit a row"
    if fields & {"value", "kind", *MEASURED}:
        return "a reading a row"
    return "a list of hour readings" if fields >= {"hours", "date"} else "a list of machines"
