"""Whose is a limit or a baseline that stands between two tables or forms?"""

from collections.abc import Iterable
from functools import cached_property

from sheets.faults import quoted
from sheets.formats.grid import Book, Grid
from sheets.layouts.block import Pair, pairs_in, split_line
from sheets.mapping.dates import is_date
from sheets.mapping.headings import BASE, Reader
from sheets.mapping.names import name_key
from sheets.mapping.numbers import NUMBER, is_number
from sheets.mapping.vocabulary import has
from sheets.proposing.cell_values import rules_for
from sheets.questions import choice

WHOSE = "whose"  # the field of a mapping's values that holds the answer
ABOVE, BELOW = "above", "below"
REACH, ALL, OWN = "reach", "all", "own"
_ROWS_SEARCHED = 100


class Between:
    def __init__(self, grid: Grid, read: Reader, book: Book) -> None:
        self.grid, self.read, self.book = grid, read, book

    def telling(self, row: int) -> Pair | None:
        """The row's limit or baseline."""
        if any(map(is_date, self.grid.row(row)[:2])):
            return None
        for pair in map(split_line, pairs_in(self.grid, row, self.read)):
            field = self.read.label(pair.label)
            is_named = field == BASE or has(pair.label, "limit", "base", "exceeded")
            if "limit" in field or (is_named and NUMBER.search(pair.text)):
                return pair
        return None

    def is_foot(self, row: int, end: int, start: int) -> bool:
        """Whether it is of the rows that end at `end`, and not of those that begin at `start`.

        Blank rows may show it, and so may such a label at the top or the bottom of the sheet.
        """
        pair = self.telling(row)
        assert pair is not None
        joins_upper, joins_lower = self._is_unbroken(end, row), self._is_unbroken(row, start)
        sides = set(self._habits)
        if joins_upper != joins_lower:
            sides.add(ABOVE if joins_upper else BELOW)
        if len(sides) == 1:
            return sides == {ABOVE}
        answer = rules_for(self.book.report.mapping, WHOSE).get(name_key(pair.label))
        if answer not in (ABOVE, BELOW):
            key = f"{WHOSE}:{pair.label}"
            self.book.report.ask(
                self.book.place(pair.cell),
                f"{quoted(pair.label)} stands between two sets of readings. Which is it of?",
                [choice(f"Those {side} it", values={key: side}) for side in (ABOVE, BELOW)],
            )
        return answer == ABOVE

    @cached_property
    def reach(self) -> str:
        """`OWN` if each repeat of the headings begins a table of its own."""
        return rules_for(self.book.report.mapping, WHOSE).get(REACH, "")

    def ask_of_reach(self, pair: Pair) -> None:
        if self.reach not in (ALL, OWN):
            answers = {OWN: "Only the rows next to it", ALL: "All: they are pages of one table"}
            self.book.report.ask(
                self.book.place(pair.cell),
                f"The headings repeat. For which rows does {quoted(pair.label)} hold?",
                [choice(text, values={f"{WHOSE}:{REACH}": key}) for key, text in answers.items()],
            )

    def _is_unbroken(self, first: int, last: int) -> bool:
        return all(any(self.grid.row(row)) for row in range(first + 1, last))

    @cached_property
    def _habits(self) -> list[str]:
        rows = range(self.grid.height)
        ends = ((BELOW, rows[:_ROWS_SEARCHED]), (ABOVE, rows[::-1][:_ROWS_SEARCHED]))
        return [side for side, inward in ends if self._comes_before_readings(inward)]

    def _comes_before_readings(self, rows: Iterable[int]) -> bool:
        for row in rows:
            if self.telling(row):
                return True
            if sum(is_number(cell) or is_date(cell) for cell in self.grid.row(row)) > 1:
                break
        return False
