"""Columns of parsed values. Each distinct cell, or combination of cells, is parsed once."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sheets.faults import MAX_FAULTS
from sheets.formats.grid import NOWHERE, Book, Column, Ints, Mask
from sheets.questions import Choice, UnsettledError

MOST_QUESTIONS = 100  # on one column


class ColumnError(ValueError):
    """A fault that lies in another column than the one being parsed."""

    def __init__(self, column: str, cause: str) -> None:
        super().__init__(cause)
        self.column = column


@dataclass(frozen=True, slots=True)
class Parsed[T: Hashable]:
    """Equal values share a code. Code 0 is the blank, which also stands in for a fault."""

    values: list[T]
    codes: Ints

    def where(self, test: Callable[[T], object]) -> Mask:
        passes: Mask = np.array([bool(test(value)) for value in self.values], dtype=bool)
        return passes[self.codes]

    def at(self, codes: Ints) -> list[T]:
        values = self.values
        return [values[code] for code in codes.tolist()]

    def mapped(self, change: Callable[[T], Any]) -> Parsed[Any]:
        known = {change(self.values[0]): 0}
        codes = [known.setdefault(change(value), len(known)) for value in self.values]
        return Parsed(list(known), np.array(codes, dtype=np.int32)[self.codes])

    def only(self, rows: Mask) -> Parsed[T]:
        return Parsed(self.values, self.codes * rows)


def combine(*codes: Ints) -> tuple[Ints, Ints]:
    """A code for each distinct combination, and a row that has each."""
    key, size = np.zeros(len(codes[0]), dtype=np.int64), 1
    for column in codes:
        if (count := int(column.max(initial=0)) + 1) > 1:
            if size * count >= 2**62:
                key, size = pd.factorize(key)[0], len(key)
            key, size = key * count + column, size * count
    combined, distinct = pd.factorize(key)
    rows = np.empty(len(distinct), dtype=np.int32)
    rows[combined[::-1]] = np.arange(len(key), dtype=np.int32)[::-1]
    return combined.astype(np.int32), rows


def spread(codes: Ints, group: Ints, count: int) -> tuple[Ints, Mask]:
    """Each group's highest code, and whether it has another that is not blank."""
    highest = np.zeros(count, dtype=np.int32)
    differs = np.zeros(count, dtype=bool)
    if codes.any():
        np.maximum.at(highest, group, codes.astype(np.int32))
        differs[group[(codes > 0) & (codes != highest[group])]] = True
    return highest, differs


class Parser:
    """Parses a table's columns, and reports each fault at its cell."""

    def __init__(self, table: dict[str, Column], row_cells: Ints, book: Book) -> None:
        self.table, self.row_cells, self.book = table, row_cells, book
        self.failed = np.zeros(len(row_cells), dtype=bool)

    def column(self, name: str) -> Column:
        return self.table.get(name) or Column.constant("", len(self.row_cells))

    def parse[T: Hashable](
        self, name: str, blank: T, read: Callable[..., T], *beside: Parsed[Any] | Column
    ) -> Parsed[T]:
        """`read` takes the cell's text and the row's value in each column `beside` it."""
        inputs: Sequence[Parsed[Any] | Column] = (self.column(name), *beside)
        codes, rows = combine(*(column.codes for column in inputs))
        arguments = [
            [values[code] for code in column.codes[rows].tolist()]
            for column in inputs
            for values in [column.texts if isinstance(column, Column) else column.values]
        ]
        known, results, errors = {blank: 0}, [], {}
        for code, given in enumerate(zip(*arguments, strict=True)):
            try:
                results.append(known.setdefault(read(*given), len(known)))
            except ValueError as error:
                results.append(0)
                errors[code] = error.with_traceback(None)
        if errors:
            self._report(name, codes, errors)
        return Parsed(list(known), np.array(results, dtype=np.int32)[codes])

    def fault(self, name: str, rows: Ints, cause: str, choices: Sequence[Choice] = ()) -> None:
        self.failed[rows] = True
        if choices and len(rows):
            count = len(np.unique(self.column(name).cells[rows]))
            more = f" This applies to {count:,} cells." if count > 1 else ""
            self.fault_at(name, int(rows[0]), cause + more, choices)
            return
        for row in rows[:MAX_FAULTS].tolist():
            self.fault_at(name, row, cause)
        self.book.report.unlisted += max(0, len(rows) - MAX_FAULTS)

    def fault_at(self, name: str, row: int, cause: str, choices: Sequence[Choice] = ()) -> None:
        if name in self.table and (cell := int(self.table[name].cells[row])) != NOWHERE:
            place = self.book.place(cell, name)
        else:
            place = self.book.row_place(int(self.row_cells[row]), name)
        self.book.report.fault(place, cause, choices)

    def _report(self, name: str, codes: Ints, errors: dict[int, ValueError]) -> None:
        rows = np.flatnonzero(np.isin(codes, list(errors)))
        self.failed[rows] = True
        # One answer settles many rows, so one question speaks for them.
        asked: dict[tuple[Choice, ...], tuple[str, list[int]]] = {}
        for code, error in errors.items():
            if isinstance(error, UnsettledError) and len(asked) < MOST_QUESTIONS:
                asked.setdefault(error.choices, (error.words, []))[1].append(code)
        for choices, (words, unsettled) in asked.items():
            open_rows = np.flatnonzero(np.isin(codes, unsettled))
            self.fault(name, open_rows, words, choices)
            rows = np.setdiff1d(rows, open_rows)
        for row in rows[:MAX_FAULTS].tolist():
            error = errors[int(codes[row])]
            cause = error.words if isinstance(error, UnsettledError) else str(error)
            self.fault_at(error.column if isinstance(error, ColumnError) else name, row, cause)
        self.book.report.unlisted += max(0, len(rows) - MAX_FAULTS)
