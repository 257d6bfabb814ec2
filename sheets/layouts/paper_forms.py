"""The makers' paper form: points down, visits across. A sheet may hold several."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from catalog.units import find_unit
from sheets.faults import Report
from sheets.formats.grid import Book, Column, Grid
from sheets.layouts.between import Between
from sheets.layouts.block import Block, Pair, Stated, is_label_row, pairs_in, stated_in
from sheets.layouts.dates_above import with_row_of_dates
from sheets.mapping.dates import is_date
from sheets.mapping.headings import (
    IGNORE,
    Reader,
    find_field,
    is_base,
    is_position,
    is_worked_out,
    method_in,
    split_method,
    split_unit,
    tidy,
)
from sheets.mapping.numbers import is_number
from sheets.mapping.vocabulary import has
from sheets.questions import choice
from sheets.remarks.news import news_in

MAX_FORM_ROWS = 50_000
FORM_ABOVE = "table:form"  # the key of a mapping's values that leaves such a form out
_PER_VISIT = ("date", "time", "hours", "inspector", "note")


@dataclass(slots=True)
class _Form:
    stated: Stated = field(default_factory=dict)
    visits: dict[str, int] = field(default_factory=dict)  # the row of each field
    heading: int | None = None  # the row of "Base, I, II"
    points: list[int] = field(default_factory=list)
    pairs: list[Pair] = field(default_factory=list)
    results: list[int] = field(default_factory=list)  # rows that tell of a failure or a symptom


def find_forms(grid: Grid, read: Reader, book: Book) -> Iterator[Block]:
    if grid.height > MAX_FORM_ROWS:
        return
    grid = with_row_of_dates(grid)
    if _is_list(grid):
        return
    forms = _gather(grid, read, book)
    if not any("date" in form.visits and form.points for form in forms):
        return
    stated: Stated = {}
    for form in forms:
        # A form that names no machine goes on with the one above, by another method.
        kept: tuple[str, ...] = (
            ("site",) if "machine" in form.stated else ("site", "machine", "ring")
        )
        kept += () if {"machine", "ring"} & form.stated.keys() else ("model", "serial")
        stated = {name: stated[name] for name in kept if name in stated} | form.stated
        if form.points and "date" not in form.visits:
            book.fault(grid.cell(form.points[0], 0), "", "This form has no row of dates.")
        elif form.points:
            yield _turned(grid, form, stated, read, book)


def form_above(grid: Grid, row: int, read: Reader) -> int | None:
    """The first row of readings of a form that stands above that row, and would go unread."""
    rows = np.arange(min(row, MAX_FORM_ROWS))
    above = with_row_of_dates(Grid(grid.name, [column.take(rows) for column in grid.columns]))
    for form in _gather(above, read, Book(Report())):
        dates = above.row(form.visits["date"]) if "date" in form.visits else []
        if form.points and dates and (form.heading is not None or sum(map(is_date, dates)) > 1):
            return form.points[0]
    return None


def _gather(grid: Grid, read: Reader, book: Book) -> list[_Form]:
    forms, between = [_Form()], Between(grid, read, book)
    for row in range(grid.height):
        if any(grid.row(row)) and not (row and is_label_row(grid.row(row - 1))):
            _take_row(row, forms, between)
    return forms


def _is_list(grid: Grid) -> bool:
    """A list of machines may have a date above it, but it has no heading over points."""
    rows = [grid.row(row) for row in range(min(grid.height, 30))]
    fields = [[find_field(cell) for cell in cells] for cells in rows]
    heads_list = any("machine" in pair and all(pair) for row in fields for pair in pairwise(row))
    has_points = any("point" in row for row in fields) or any(
        is_base(c) for r in rows for c in r[1:2]
    )
    # Nor is a table a form because its one date stands above it.
    heads_table = any(
        "point" in row and _heads_no_visits(cells) and not any(map(is_date, cells))
        for row, cells in zip(fields, rows, strict=True)
    )
    one_date = all(sum(map(is_date, cells)) < 2 for cells in rows)
    return (heads_list and not has_points) or (heads_table and one_date)


def _heads_no_visits(titles: list[str]) -> bool:
    fields = set(map(find_field, titles))
    is_bolts = any(split_method(title)[0] == "bolts" and not find_field(title) for title in titles)
    is_one_visit = "value" in fields and any(map(is_base, titles))
    return is_bolts or is_one_visit or bool(fields & {"ring", "machine", "kind", "point_part"})


def _heads_visits(name: str, label: str, values: list[str]) -> bool:
    """As `Measuring point, Base, I, II` does. Visits may be numbered, but have no decimals."""
    numbers = [value for value in values if is_number(value)]
    if name == "point" or any(map(is_base, [label, *values[:1]])):
        return not any(re.search(r"[.,]\d", number) for number in numbers)
    return name == "value" and not numbers


def _is_judgement(values: list[str]) -> bool:
    is_bad = any(any(news_in(text)[:2]) for text in values)
    return is_bad and not any(map(is_number, values))


def _take_row(row: int, forms: list[_Form], between: Between) -> None:
    grid, read = between.grid, between.read
    label, *values = (cell for cell in grid.row(row) if cell)
    name = read(label).field
    if has(label, "result") and _is_judgement(values):
        forms[-1].results.append(row)
        return
    is_heading = _heads_visits(name, label, values)
    heads_dates = name in ("point", "value") or is_date(label) or bool(method_in(label))
    if heads_dates and any(map(is_date, [label, *values])):
        name, is_heading = "date", False
    is_per_visit = name in _PER_VISIT and bool(values or is_date(label))
    if name in ("unit", "serial", "kind") and len(values) > 1:
        is_per_visit = not any(find_field(value) for value in values)
    stated = {} if is_per_visit or is_heading else stated_in(grid, row, read)
    if (is_heading or name == "date") and method_in(label):
        stated = {"kind": (method_in(label), grid.cell(row, 0))}
    form = forms[-1]
    again = stated.keys() & form.stated.keys() and ("machine" in stated or not between.telling(row))
    again = again or (is_per_visit and name in form.visits)
    if is_heading and form.heading is None and "date" not in form.visits:
        # What stands above the heading is no point, though it be a number.
        labelled = [at for at in form.points if not is_position(next(filter(None, grid.row(at))))]
        form.pairs += [pair for at in labelled for pair in pairs_in(grid, at, read)]
        form.points = [at for at in form.points if at not in labelled]
    if form.points and (again or (is_heading and form.heading is not None)):
        forms.append(form := _next_form(row, form, between))
    form.stated |= stated
    if is_per_visit:
        form.visits[name] = row
        if heads_dates and form.heading is None:
            form.heading = row
    elif is_heading:
        form.heading = row
    elif not stated and (any(map(is_number, values)) or (values and is_position(label))):
        form.points.append(row)
    else:
        form.pairs += pairs_in(grid, row, read)


def _next_form(row: int, last: _Form, between: Between) -> _Form:
    """It takes back its own from the rows before `row`, which were taken for the last form's."""
    grid = between.grid
    end = max([*(at for at in last.points if not between.telling(at)), *last.visits.values(), 0])
    gap = range(end + 1, row)
    blank = next((at for at in reversed(gap) if not any(grid.row(at))), row)
    own = [
        at
        for at in gap
        if (not between.is_foot(at, end, row) if between.telling(at) else at > blank)
    ]
    cells = {grid.cell(at, column) for at in own for column in range(len(grid.columns))}
    form = _Form(pairs=[pair for at in own for pair in pairs_in(grid, at, between.read)])
    form.stated = {name: given for name, given in last.stated.items() if given[1] in cells}
    last.points = [at for at in last.points if at not in own]
    last.pairs = [pair for pair in last.pairs if pair.cell not in cells]
    last.stated = {name: given for name, given in last.stated.items() if name not in form.stated}
    return form


def _turned(grid: Grid, form: _Form, stated: Stated, read: Reader, book: Book) -> Block:
    dates = grid.row(form.visits["date"])
    titles = grid.row(form.heading) if form.heading is not None else [""] * len(dates)
    points = {row: grid.row(row) for row in form.points}
    left = min(at for cells in points.values() for at, cell in enumerate(cells) if cell)
    if is_date(dates[left]):
        book.fault(grid.cell(form.points[0], left), "", "The points need a column for their names.")
    # Rotek's form names a point in two columns: "1" and "boom".
    first = left + 1
    if first < len(dates) and not dates[first] and not _holds_numbers(points, first):
        first += 1
    visits, units, pairs = [], None, list(form.pairs)
    for at in range(first, len(dates)):
        title = titles[at] or dates[at]
        is_earlier = has(title, "earlier") and _holds_numbers(points, at)
        is_aside = (is_worked_out(title) and not is_earlier) or find_field(title) == "note"
        is_same = len(points) > 1 and len({cells[at] for cells in points.values()}) == 1
        if find_field(titles[at]) == "unit":
            units = at
        elif (_is_limit(title, read) or (is_same and has(title, "greatest"))) and not is_date(
            dates[at]
        ):
            given = {cells[at]: grid.cell(row, at) for row, cells in points.items() if cells[at]}
            pairs += [Pair(title, text, cell) for text, cell in list(given.items())[:1]]
            if len(given) > 1 and read.label(title) != IGNORE:
                cause = f"{title!r} differs from point to point, but a ring has one limit."
                answer = choice("Use the ring's own limit", labels={title: IGNORE})
                book.report.fault(book.place(max(given.values())), cause, [answer])
        elif is_aside and not is_date(dates[at]):
            book.report.notice(f"The column {title!r} is not a visit and was ignored.")
        elif dates[at] or any(cells[at] for cells in points.values()):
            visits.append(at)
    block = Block(grid.name, [], [], [], stated, is_form=True, pairs=pairs)
    names = {row: name for name, row in form.visits.items()}
    names |= _point_names(points, left, first, units)
    for row, name in names.items():
        block.headings.append(name)
        block.heading_cells.append(grid.cell(row, left))
        cells = [grid.cell(row, at) for at in visits]
        block.columns.append(Column.of([grid.columns[at][row] for at in visits], cells))
    for row in form.results:
        (_, label), *said = ((at, text) for at, text in enumerate(grid.row(row)) if text)
        # A single result is the last visit's, wherever it stands.
        is_spread = len(said) > 1 and all(at in visits for at, _ in said)
        last = dict.fromkeys(visits[-1:], "; ".join(text for _, text in said))
        texts = dict(said) if is_spread else last
        block.headings.append(label)
        block.heading_cells.append(grid.cell(row, left))
        cells = [grid.cell(row, at) for at in visits]
        block.columns.append(Column.of([texts.get(at, "") for at in visits], cells))
    block.headings.append("visit")
    block.heading_cells.append(block.heading_cells[0])
    block.columns.append(Column.of([titles[at] for at in visits], block.columns[0].cells.tolist()))
    if form.heading is not None:
        _take_units(block, titles[left], grid.cell(form.heading, left))
    return block


def _is_limit(title: str, read: Reader) -> bool:
    return read.label(title).endswith("limit") or (has(title, "limit") and "%" not in title)


def _holds_numbers(points: dict[int, list[str]], at: int) -> bool:
    return any(is_number(cells[at]) and "°" not in cells[at] for cells in points.values())


def _point_names(
    points: dict[int, list[str]], left: int, first: int, units: int | None
) -> dict[int, str]:
    names, group = {}, ""
    for row, cells in points.items():
        group = cells[left] or (group if first > left + 1 else "")
        unit = f"({cells[units]})" if units is not None and find_unit(cells[units]) else ""
        names[row] = tidy(" ".join([group, *cells[left + 1 : first], unit]))
    return names


def _take_units(block: Block, corner: str, cell: int) -> None:
    """A unit may stand over each visit, as in "Base (mm)", or in the corner."""
    titles = block.columns[-1]
    units = [split_unit(title)[1] or split_unit(corner)[1] for title in titles.texts]
    if any(units) and "unit" not in block.headings:
        block.headings.append("unit")
        block.heading_cells.append(cell)
        block.columns.append(Column.of(units, titles.cells.tolist()))
