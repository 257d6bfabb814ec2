"""Finds the tables of a sheet: headings across, and a reading, a visit or a machine a row."""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from catalog.units import find_unit
from sheets.faults import Report
from sheets.formats.grid import Book, Column, Grid, Ints, Mask
from sheets.layouts.between import OWN, Between
from sheets.layouts.block import LINES_BELOW, Block, Stated, pairs_in, stated_in
from sheets.mapping.dates import date_in, is_date
from sheets.mapping.headings import (
    IGNORE,
    MEASURED,
    READING,
    Reader,
    find_kind,
    method_in,
    split_unit,
    words,
)
from sheets.mapping.numbers import is_number

HEADING_SEARCH_ROWS = 100
SECTION = "Line above the rows"
MOST_SECTIONS = 10_000
_NEVER_CONTINUED = ("machine", "date", "site", "model", "hours", "kind", "point")
_WORDY = re.compile(r"\D{1,60}\d?\D{0,20}")  # rules out nearly every cell that is no heading
_UNDER_HEADING = re.compile(
    r"(?i)[(\[]?(?:-*|h|hrs?|hours|text|date|[dmy]+[-/.][dmy]+[-/.][dmy]+)[)\]]?"
)


def dated_heading_rows(grid: Grid, read: Reader) -> list[int]:
    names_date = grid.count(lambda text: _WORDY.fullmatch(text) and read(text).field == "date")
    rows = np.flatnonzero(names_date[:-1]).tolist()
    found = {row for row in rows if _is_heading(grid.row(row), read)}
    top = range(min(grid.height - 1, HEADING_SEARCH_ROWS))
    return sorted(found | {row for row in top if _has_dates_across(grid.row(row), read)})


def _has_dates_across(cells: list[str], read: Reader) -> bool:
    """As `Machine, Point, 2024-03-14, 2025-03-10`, and not as `Machine, TC-1, Date, 2024-03-14`."""
    first = next((at for at, cell in enumerate(cells) if date_in(cell)), 0)
    fields = [read(cell).field for cell in cells[:first] if cell]
    if "machine" not in fields or any(re.search(r"\d", cell) for cell in cells[:first]):
        return False
    return sum(bool(date_in(cell)) for cell in cells) > 1 or (
        all(fields) and fields[-1] not in ("date", "installed")
    )


def _is_heading(cells: list[str], read: Reader) -> bool:
    if any(is_date(cell) or (cell.endswith(":") and "" in cells[:2]) for cell in cells):
        return False
    fields = {read(cell).field for cell in cells if cell}
    return (
        bool(fields & {"machine", "value", "hours", "kind", "model", "point", *MEASURED[1:]})
        or (READING in fields and not all(is_number(cell) for cell in cells[1:] if cell))
        or (READING in fields and all(re.fullmatch(r"\d{0,3}°?", cell) for cell in cells[1:]))
    )


def undated_heading_rows(grid: Grid, read: Reader) -> list[int]:
    """The row that names most fields, and its repeats."""
    rows = range(min(grid.height, HEADING_SEARCH_ROWS))
    named = [{_named(cell, read) for cell in grid.row(row) if cell} - {"", IGNORE} for row in rows]
    has_numbers = [any(map(is_figure, grid.row(row))) for row in rows]
    best = max(
        rows, key=lambda row: (len(named[row]) > 1 and not has_numbers[row], len(named[row]))
    )
    if len(named[best]) < 2 or not named[best] & {"machine", "value", "date", "point"}:
        return []
    same = np.ones(grid.height, dtype=bool)
    for column in grid.columns:
        same &= column.codes == column.codes[best]
    return [int(row) for row in np.flatnonzero(same)]


def unknown_heading_rows(grid: Grid) -> list[int]:
    """A row of words over one with a date and a number: a table whose headings must be asked."""
    for row in range(min(grid.height - 1, HEADING_SEARCH_ROWS)):
        cells, below = grid.row(row), grid.row(row + 1)
        is_over = all(heading for heading, cell in zip(cells, below, strict=True) if cell)
        is_words = not any(is_number(cell) or is_date(cell) for cell in cells)
        if is_over and is_words and any(map(is_date, below)) and any(map(is_number, below)):
            return [row]
    return []


def _named(cell: str, read: Reader) -> str:
    """A bare position may as well be a cell, so it does not count."""
    label = read(cell)
    return "" if label.field == READING and not (label.kind or label.unit) else label.field


def is_figure(cell: str) -> bool:
    return is_date(cell) or (is_number(cell) and bool(re.search(r"[.,]\d", cell)))


def find_tables(
    grid: Grid, heading_rows: list[int], read: Reader, book: Book | None = None
) -> Iterator[Block]:
    """Headings that only repeat those above, as on each printed page, continue their table."""
    filled, between = grid.count(bool), Between(grid, read, book or Book(Report()))
    tables: list[tuple[Block, list[Ints]]] = []
    above: set[tuple[str, ...]] = set()
    start, named_machine, own_lines = 0, False, list[int]()
    for row in heading_rows:
        if row < start:
            continue
        top = _title_top(row, start, filled, above, between) if tables else 0
        feet = _feet(top, row, between) if tables else []
        if tables:
            tables[-1][1].append(np.arange(start, top))
            tables[-1][0].pairs += [pair for at in feet for pair in pairs_in(grid, at, read)]
            _check_reach(*tables[-1], feet + own_lines, between)
        titles = {tuple(grid.row(at)) for at in range(top, row) if filled[at] and at not in feet}
        stated: Stated = {}
        lines = [at for at in range(max(top, row - HEADING_SEARCH_ROWS), row) if at not in feet]
        for at in lines:
            stated |= stated_in(grid, at, read)
        headings, start = _headings(grid, row, read)
        is_repeat = bool(tables) and _same(headings, tables[-1][0].headings)
        is_told = bool(stated) or any(map(between.telling, lines))
        is_repeat &= not feet and between.reach != OWN
        if not is_repeat or (titles - above and (is_told or not named_machine)):
            cells = [grid.cell(row, at) for at in range(len(headings))]
            pairs = [pair for at in lines for pair in pairs_in(grid, at, read)]
            tables.append((Block(grid.name, headings, cells, [], stated, pairs=pairs), []))
            own_lines = lines if top else []  # what heads the sheet holds for all its pages
            above, named_machine = titles, any(read(text).field == "machine" for text in headings)
    tables[-1][1].append(np.arange(start, grid.height))
    last_lines = np.flatnonzero(filled)[-LINES_BELOW:].tolist()
    _check_reach(*tables[-1], [at for at in last_lines if at >= start] + own_lines, between)
    for block, spans in tables:
        rows = np.concatenate(spans)
        block.columns = [column.take(rows[filled[rows] > 0]) for column in grid.columns]
        _add_sections(block, filled[rows[filled[rows] > 0]] == 1)
        yield block


def _check_reach(block: Block, spans: list[Ints], lines: list[int], between: Between) -> None:
    """One table's limit must not pass to other machines only because the headings are the same."""
    is_shared = len(spans) > 1 and any(between.read(h).field == "machine" for h in block.headings)
    if is_shared and (pair := next(filter(None, map(between.telling, lines)), None)):
        between.ask_of_reach(pair)


def _add_sections(block: Block, is_line: Mask) -> None:
    """Lines of text that each head some rows, such as ships' names, become a column."""
    lines = np.flatnonzero(is_line[:-1] & ~is_line[1:]).tolist()[:MOST_SECTIONS]
    texts = {row: next(filter(None, (column[row] for column in block.columns))) for row in lines}
    texts = {r: t for r, t in texts.items() if not re.search(r"(?:19|20)\d\d|\d+ of \d", t)}
    if len(set(texts.values())) > 1 and is_line.mean() <= 0.5:
        starts = np.zeros(len(is_line), dtype=np.int32)
        starts[list(texts)] = np.arange(1, len(texts) + 1)
        codes = np.maximum.accumulate(starts) * ~is_line
        block.headings.append(SECTION)
        block.heading_cells.append(block.heading_cells[0])
        block.columns.append(Column(["", *texts.values()], codes, block.columns[0].cells))


def _same(headings: list[str], others: list[str]) -> bool:
    return [words(text) for text in headings] == [words(text) for text in others]


def _feet(top: int, row: int, between: Between) -> list[int]:
    """Of the title rows, those that are of the table above. None follows the machine's name."""
    lines = range(top, min(row, top + HEADING_SEARCH_ROWS))
    named = (at for at in lines if "machine" in stated_in(between.grid, at, between.read))
    start = next(named, row)
    loose = (at for at in lines if at < start and between.telling(at))
    return [at for at in loose if between.is_foot(at, top - 1, start)]


def _title_top(
    row: int, start: int, filled: Ints, above: set[tuple[str, ...]], between: Between
) -> int:
    """The first of the title rows over a heading that has another table above it."""
    grid, read = between.grid, between.read
    while row > start:
        cells = grid.row(row - 1)
        texts = [cell for cell in cells if cell]
        is_title = filled[row - 1] == 1 and not is_number(texts[0]) and not is_date(texts[0])
        stated = stated_in(grid, row - 1, read)
        labelled = max(len(stated), sum(text.endswith(":") for text in texts))
        is_stated = len(texts) <= 2 * labelled and not any(map(is_date, texts[:1]))
        is_short = len(texts) <= 3 and not any(map(is_date, texts))
        is_stated |= is_short and bool(between.telling(row - 1))
        if not (is_title or is_stated or tuple(cells) in above):
            break
        row -= 1
    return row


def _headings(grid: Grid, row: int, read: Reader) -> tuple[list[str], int]:
    """The headings, joined with a row of groups above or of points or units below."""
    headings = grid.row(row)
    upper = grid.row(row - 1) if row else []
    if any(map(method_in, upper[1:])) and "kind" not in {read(cell).field for cell in upper}:
        headings = _under_groups(upper, headings, read)
    for _ in range(2):
        if row + 1 < grid.height and _continues(headings, grid.row(row + 1), read):
            row += 1
            headings = _with_lower(headings, grid.row(row), read)
    return headings, row + 1


def _continues(headings: list[str], cells: list[str], read: Reader) -> bool:
    """Whether the row names points or units. One that leaves out machine and date is not data."""
    new = [
        (read(heading).field, cell)
        for heading, cell in zip(headings, cells, strict=True)
        if cell != heading and not _UNDER_HEADING.fullmatch(cell)
    ]
    # Numbers name points only under a heading that spans several columns.
    spans = any(cell and not heading for heading, cell in zip(headings, cells, strict=True))
    spans |= any(a and a == b for a, b in pairwise(headings))
    is_data = not spans and any(is_number(cell) for _, cell in new)
    if is_data or any(field in _NEVER_CONTINUED for field, _ in new):
        return all(find_unit(cell.strip("()[]")) for _, cell in new)
    has_value = any(
        re.search(r"\d[.,]\d|^[.,]\d", cell) or (field == "value" and is_number(cell))
        for field, cell in new
    )
    return (
        any(cells) and not has_value and (len(new) != 1 or bool(find_unit(new[0][1].strip("()[]"))))
    )


def _with_lower(headings: list[str], cells: list[str], read: Reader) -> list[str]:
    joined, group = [], ""
    for heading, cell in zip(headings, cells, strict=True):
        group = heading or group
        if cell == heading or _UNDER_HEADING.fullmatch(cell) or _repeats_unit(heading, cell):
            joined.append(heading)
        elif find_unit(cell.strip("()[]")):
            joined.append(f"{heading} ({cell.strip('()[]')})" if heading else "")
        else:
            joined.append(f"{group} {cell}" if read(group).field != "value" else f"{cell} {group}")
    return joined


def _repeats_unit(heading: str, cell: str) -> bool:
    return find_unit(cell.strip("()[]")) == split_unit(heading)[1]


def _under_groups(groups: list[str], headings: list[str], read: Reader) -> list[str]:
    joined, group = [], ""
    for upper, heading in zip(groups, headings, strict=True):
        group = upper or group
        label = read(heading)
        is_member = heading and label.field in (READING, "") and not label.kind
        is_named = method_in(group) or find_kind(group)
        joined.append(f"{group} {heading}" if is_member and is_named else heading)
    return joined
