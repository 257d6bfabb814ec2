"""Cells held as codes into a list of distinct texts, so that each text is parsed only once."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sheets.faults import MAX_FAULTS, Place, Report

Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
NOWHERE = -1


class Native(str):
    """A workbook's own number or date: its decimal mark and its order are not in doubt."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Column:
    texts: Sequence[str]
    codes: Ints
    cells: Ints  # where each came from, as `Book` numbers them

    @classmethod
    def of(cls, texts: Sequence[str], cells: Iterable[int]) -> Column:
        return cls(texts, np.arange(len(texts), dtype=np.int32), np.fromiter(cells, np.int32))

    @classmethod
    def constant(cls, text: str, length: int, cell: int = NOWHERE) -> Column:
        codes = np.broadcast_to(np.int32(0), length)
        return cls([text], codes, np.broadcast_to(np.int32(cell), length))

    @classmethod
    def joined(cls, parts: Sequence[Column]) -> Column:
        if len(parts) == 1:
            return parts[0]
        known: dict[tuple[type, str], int] = {}
        codes = []
        for part in parts:
            new = [known.setdefault((type(text), text), len(known)) for text in part.texts]
            codes.append(np.array(new, dtype=np.int32)[part.codes])
        cells = np.concatenate([part.cells for part in parts])
        return cls([text for _, text in known], np.concatenate(codes), cells)

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, index: int) -> str:
        return self.texts[int(self.codes[index])]

    def where(self, test: Callable[[str], object]) -> Mask:
        passes: Mask = np.array([bool(test(text)) for text in self.texts], dtype=bool)
        return passes[self.codes]

    def filled(self) -> Mask:
        return self.where(bool)

    def take(self, rows: Ints | Mask) -> Column:
        """Those rows, without the texts that only other rows held."""
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.texts)) > 0
        texts = [self.texts[code] for code in np.flatnonzero(used).tolist()]
        return Column(texts, (np.cumsum(used, dtype=np.int32) - 1)[codes], self.cells[rows])

    def otherwise(self, other: Column) -> Column:
        """This column, with its blanks taken from `other`."""
        gaps = ~self.filled() & other.filled()
        if not gaps.any():
            return self
        rows = np.arange(len(self)) + gaps * len(self)
        return Column.joined([self, other]).take(rows)


@dataclass(frozen=True, slots=True)
class Grid:
    """One sheet. Rows and columns count from 0."""

    name: str
    columns: Sequence[Column]
    # What its keeper put out of sight or struck through, of the cells that hold something.
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    struck_cells: frozenset[tuple[int, int]] = frozenset()

    @property
    def struck_rows(self) -> frozenset[int]:
        return frozenset(row for row, _ in self.struck_cells)

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]

    def cell(self, row: int, column: int) -> int:
        return int(self.columns[column].cells[row])

    def count(self, test: Callable[[str], object]) -> Ints:
        """How many cells of each row pass the test."""
        counts = np.zeros(self.height, dtype=np.int16)
        for column in self.columns:
            counts += column.where(test)
        return counts


@dataclass(slots=True)
class Marks:
    """What a workbook hides or strikes through on one sheet, empty cells too."""

    hidden: bool = False
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    struck: set[tuple[int, int]] = field(default_factory=set)


class Book:
    """A file's sheets. It numbers their cells, so that a fault can be traced to its place."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.grids: list[Grid] = []
        self.separator = ""
        self._starts = [0]
        self._shapes: list[tuple[str, int]] = []  # each sheet's name and width
        self._hidden_rows: list[Ints] = []  # each as cell numbers
        self._hidden_columns: list[Ints] = []
        self._struck: list[Ints] = []

    def add(
        self, name: str, columns: Sequence[tuple[Sequence[str], Ints]], marks: Marks | None = None
    ) -> None:
        if not columns:
            return
        width, height = len(columns), len(columns[0][1])
        first = self._starts[-1] + np.arange(height, dtype=np.int32) * width
        built = [Column(texts, codes, first + at) for at, (texts, codes) in enumerate(columns)]
        self.grids.append(self._marked(name, built, marks) if marks else Grid(name, built))
        self._starts.append(self._starts[-1] + width * height)
        self._shapes.append((name, width))

    def _marked(self, name: str, columns: list[Column], marks: Marks) -> Grid:
        filled = np.array([column.filled() for column in columns])
        width, height = filled.shape
        rows = _within(marks.hidden_rows, filled.max(axis=0))
        across = _within(marks.hidden_columns, filled.max(axis=1))
        struck = [(r, c) for r, c in marks.struck if r < height and c < width and filled[c, r]]
        self._hidden_rows += [column.cells[rows] for column in columns]
        self._hidden_columns += [columns[at].cells for at in across]
        self._struck.append(np.array([columns[c].cells[r] for r, c in struck], dtype=np.int32))
        return Grid(
            name, columns, marks.hidden, frozenset(rows), frozenset(across), frozenset(struck)
        )

    def in_hidden_row(self, cells: Ints) -> Mask:
        return _among(cells, self._hidden_rows)

    def in_hidden_column(self, cells: Ints) -> Mask:
        return _among(cells, self._hidden_columns)

    def is_struck(self, cells: Ints) -> Mask:
        return _among(cells, self._struck)

    def forget_cells(self) -> None:
        """Frees the memory. Places can still be named."""
        self.grids = []

    def place(self, cell: int, holds: str = "") -> Place:
        if cell == NOWHERE:
            return Place(holds=holds)
        index = bisect_right(self._starts, cell) - 1
        name, width = self._shapes[index]
        row, column = divmod(cell - self._starts[index], width)
        return Place(name, row + 1, column + 1, holds)

    def row_place(self, cell: int, holds: str = "") -> Place:
        return self.place(cell, holds)._replace(column=0)

    def fault(self, cell: int, holds: str, cause: str) -> None:
        self.report.fault(self.place(cell, holds), cause)

    def faults(self, cells: Ints, holds: str, cause: str) -> None:
        cells = np.unique(cells)
        for cell in cells[:MAX_FAULTS].tolist():
            self.fault(cell, holds, cause)
        self.report.unlisted += max(0, len(cells) - MAX_FAULTS)

    def notice(self, cells: Ints | Sequence[int], text: str) -> None:
        """One notice for all the cells, which names the first."""
        if len(cells):
            more = f" and {len(cells) - 1:,} more" if len(cells) > 1 else ""
            self.report.notice(f"{self.row_place(int(np.min(cells)))}{more}: {text}")


def _within(spans: Iterable[range], filled: Mask) -> list[int]:
    marked = np.zeros(len(filled), dtype=bool)
    for span in spans:
        marked[span.start : span.stop] = True
    return [int(at) for at in np.flatnonzero(marked & filled)]


def _among(cells: Ints, marked: Sequence[Ints]) -> Mask:
    return np.isin(cells, np.concatenate(marked) if marked else [])
