"""A block is a table with its headings, or a paper form turned on its side to be one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sheets.formats.grid import Column, Grid, Mask
from sheets.mapping.dates import is_date
from sheets.mapping.headings import IGNORE, Reader, find_field, method_in, split_unit
from sheets.mapping.numbers import is_number, without_bound
from sheets.mapping.vocabulary import has

Stated = dict[str, tuple[str, int]]  # a field's text, and its cell
LINES_BELOW = 10  # of the last rows of a table, any may give its limit
_FIGURE_IN_LINE = re.compile(r"(\D+?)[\s=<>≤]+([.,]?\d[\d.,]*\s*(?:mm|in|inch|inches|thou|\")?)\W*")


class Pair(NamedTuple):
    """A label above a table, with its text. A title has no label."""

    label: str
    text: str
    cell: int

    @property
    def with_unit(self) -> str:
        unit = split_unit(self.label)[1]
        return f"{self.text} {unit}" if unit and not re.search(r"[^\d.,]", self.text) else self.text


@dataclass(slots=True)
class Block:
    sheet: str
    headings: list[str]
    heading_cells: list[int]
    columns: list[Column]
    stated: Stated = field(default_factory=dict)  # above the table, for all of its rows
    is_form: bool = False
    pairs: list[Pair] = field(default_factory=list)  # all that stands above it, known or not
    unread: list[Pair] = field(default_factory=list)  # those that may yet tell machines apart
    unread_columns: list[int] = field(default_factory=list)  # likewise
    left_out: Mask | None = None  # rows; they still lend their date to the blanks below them

    def leave_out(self, rows: Mask) -> None:
        self.left_out = rows if self.left_out is None else self.left_out | rows


def is_label_row(cells: list[str]) -> bool:
    """Whether the row is all labels, such as Machine and Model, with their texts below."""
    fields = [find_field(cell) for cell in cells if cell]
    return len(fields) > 1 and all(fields) and "machine" in fields


def pairs_in(grid: Grid, row: int, read: Reader) -> Iterator[Pair]:
    """As `Machine: TC-1`, in one cell or two."""
    if is_label_row(grid.row(row)) and row + 1 < grid.height:
        below = enumerate(zip(grid.row(row), grid.row(row + 1), strict=True))
        yield from (Pair(a, b, grid.cell(row + 1, at)) for at, (a, b) in below if a and b)
        return
    cells = [(text, grid.cell(row, at)) for at, text in enumerate(grid.row(row)) if text]
    while cells:
        text, cell = cells.pop(0)
        label, _, value = (part.strip() for part in text.partition(":"))
        if not value and cells and not cells[0][0].endswith(":"):
            following = cells[0][0]
            opens_pair = read.label(following.partition(":")[0]) and (":" in following or cells[1:])
            is_text = is_number(label) or is_date(label) or method_in(label)
            if read.label(label) or not (opens_pair or (is_text and not is_number(following))):
                value, cell = cells.pop(0)
        if value:
            yield Pair(
                label, without_bound(value) if is_number(without_bound(value)) else value, cell
            )
        elif not read.label(label):
            yield Pair("", text, cell)


def split_line(pair: Pair) -> Pair:
    """As `Max. permissible wear 1.5 mm`."""
    found = None if pair.label or len(pair.text) > 100 else _FIGURE_IN_LINE.fullmatch(pair.text)
    if found and has(found[1], "limit", "base", "greatest", "exceeded"):
        return Pair(found[1].strip(), found[2].strip(), pair.cell)
    return pair


def stated_in(grid: Grid, row: int, read: Reader) -> Stated:
    """What a row says of a whole table, as far as its labels tell: a field, or a method."""
    found: Stated = {}
    for pair in pairs_in(grid, row, read):
        name = pair.label and read.label(pair.label)
        if name in ("value", "kind") and method_in(pair.text):
            found["kind"] = method_in(pair.text), pair.cell
        elif name and name not in ("point", "value", IGNORE):
            found[name] = pair.with_unit, pair.cell
        elif not name and not is_number(pair.text):
            is_last = pair.cell == grid.cell(row, max(a for a, t in enumerate(grid.row(row)) if t))
            is_title = is_last or not any(map(is_number, grid.row(row)))
            if is_title and (method := method_in(f"{pair.label} {pair.text}")):
                found.setdefault("kind", (method, pair.cell))
    return found
