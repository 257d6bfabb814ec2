"""What each column of one block is taken for, while that is being settled."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from catalog.units import LENGTH_MM, find_unit
from inspections import kinds
from sheets.faults import quoted
from sheets.formats.grid import Book, Column
from sheets.layouts.block import Block
from sheets.mapping.headings import BASE, IGNORE, MEASURED, Label, words
from sheets.mapping.numbers import NUMBER, is_number, plain, without_bound
from sheets.mapping.vocabulary import HEADINGS, NOT_GIVEN
from sheets.questions import Choice, choice

SAMPLED = 200


def mostly(column: Column, test: Callable[[str], object]) -> bool:
    sample = list(islice((t for t in column.texts if t.lower() not in NOT_GIVEN), SAMPLED))
    return sum(bool(test(text)) for text in sample) * 2 >= len(sample) > 0


def figure(text: str) -> float | None:
    """Near enough to compare columns by. No record is made from it."""
    found = NUMBER.match(plain(without_bound(text)))
    digits = re.sub(r"[ ']|[.,](?=.*[.,])", "", found[0]) if found else ""
    return float(digits.replace(",", ".")) if digits else None


@dataclass(slots=True)
class Proposal:
    block: Block
    labels: list[Label]
    free: list[int]  # the columns that the mapping says nothing of, and no question either
    book: Book

    def heading(self, at: int) -> str:
        return self.block.headings[at]

    def name(self, at: int) -> str:
        return quoted(self.block.headings[at])

    def is_among(self, at: int, headings: str) -> bool:
        return words(self.heading(at)) in HEADINGS[headings]

    def is_chosen(self, at: int) -> bool:
        """Whether the mapping says what it holds."""
        return words(self.heading(at)) in map(words, self.book.report.mapping.columns)

    def of(self, *fields: str) -> list[int]:
        return [at for at, label in enumerate(self.labels) if label.field in fields]

    def open(self, *fields: str) -> list[int]:
        return [at for at in self.free if self.labels[at].field in fields and self.heading(at)]

    def has(self, field: str) -> bool:
        return bool(self.of(field)) or field in self.block.stated

    def readings(self) -> list[int]:
        """The columns that may hold readings of wear."""
        return [
            at
            for at in self.of("value", *MEASURED)
            if self.labels[at].kind in ("", *kinds.WEAR_KINDS) and self.labels[at].field != BASE
        ]

    def take(self, at: int, field: str, **more: str) -> None:
        self.labels[at] = self.labels[at]._replace(field=field, **more)

    def settle(self, at: int, field: str, **more: str) -> None:
        """No later step looks at it again."""
        self.take(at, field, **more)
        self.free = [other for other in self.free if other != at]

    def mostly(self, at: int, test: Callable[[str], object]) -> bool:
        return mostly(self.block.columns[at], test)

    def is_numeric(self, at: int) -> bool:
        return self.mostly(at, lambda text: is_number(without_bound(text)))

    def is_length(self, at: int) -> bool:
        return self.labels[at].unit in LENGTH_MM or self.mostly(
            at, lambda text: find_unit(NUMBER.sub("", plain(text), count=1)) in LENGTH_MM
        )

    def figures(self, at: int) -> list[float | None]:
        column = self.block.columns[at]
        return [figure(column[row]) for row in range(min(len(column), SAMPLED))]

    def greatest(self, at: int) -> int:
        """In whole hours, so a mark before three digits parts thousands."""
        texts = islice(self.block.columns[at].texts, SAMPLED)
        bare = (re.sub(r" |[.,](?=\d{3}(?!\d))", "", text) for text in texts)
        wholes = (re.match(r"\d{1,9}", text) for text in bare)
        return max((int(whole[0]) for whole in wholes if whole), default=0)

    def answer(self, label: str, meanings: dict[int, str]) -> Choice:
        return choice(label, columns={self.heading(at): text for at, text in meanings.items()})

    def ask(self, about: list[int], question: str, *choices: Choice) -> None:
        """Until it is answered, the columns stay as they are, or out if they are unknown."""
        self.book.report.ask(self.book.place(self.block.heading_cells[about[0]]), question, choices)
        for at in about:
            self.settle(at, self.labels[at].field or IGNORE)
