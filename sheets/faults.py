"""What is wrong with a file, gathered so that the user hears of all of it at once."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from catalog.old_tuples import unpacks_to
from sheets.mapping.mapping import Mapping
from sheets.questions import Choice

MAX_FAULTS = 1_000


class Place(NamedTuple):
    """Row and column count from 1, as a spreadsheet shows them; 0 means all of them."""

    sheet: str = ""
    row: int = 0
    column: int = 0
    holds: str = ""

    @property
    def column_name(self) -> str:
        letter = get_column_letter(self.column) if self.column else ""
        return f"{letter} ({self.holds})" if letter and self.holds else letter or self.holds

    def __str__(self) -> str:
        parts = [
            f"sheet {self.sheet!r}" if self.sheet else "",
            f"row {self.row}" if self.row else "",
            f"column {self.column_name}" if self.column_name else "",
        ]
        return ", ".join(part for part in parts if part)


@unpacks_to(2)
class Fault(NamedTuple):
    """One with choices is a question: a change to the mapping settles it."""

    place: Place
    cause: str
    choices: tuple[Choice, ...] = ()

    def __str__(self) -> str:
        """For the command line: it names the option for each answer."""
        first = f"{self.place}: {self.cause}" if str(self.place) else self.cause
        answers = " or ".join(f"{answer.option} ({answer.label})" for answer in self.choices)
        return f"{first} Give {answers}." if answers else first


Question = Fault


class SheetError(ValueError):
    """The file cannot be taken. `unlisted` counts the faults past MAX_FAULTS."""

    def __init__(self, faults: Iterable[Fault], unlisted: int = 0) -> None:
        self.faults = sorted(faults)
        self.unlisted = unlisted
        lines = [str(fault) for fault in self.faults]
        super().__init__("\n".join(lines + [f"... and {unlisted:,} more."] * bool(unlisted)))


def refusal(
    cause: str, sheet: str = "", row: int = 0, choices: Iterable[Choice] = ()
) -> SheetError:
    return SheetError([Fault(Place(sheet, row), cause, tuple(choices))])


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else f"{text[:40]}…")


class Heading(NamedTuple):
    text: str
    holds: str  # one of `meanings.MEANINGS`
    meaning: str  # in words
    example: str


class Excerpt(NamedTuple):
    """The first rows of a table, under what each column was taken for. A form lies on its side."""

    sheet: str
    headings: list[Heading]
    rows: list[list[str]]
    is_form: bool


@dataclass(slots=True)
class Report:
    """How a file was read, and what was wrong with it."""

    read_as: dict[str, str] = field(default_factory=dict)
    sheet_names: list[str] = field(default_factory=list)
    headings: dict[str, Heading] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    faults: set[Fault] = field(default_factory=set)
    unlisted: int = 0
    labels: dict[str, Heading] = field(default_factory=dict)  # above the tables and forms
    excerpts: list[Excerpt] = field(default_factory=list)  # one for each set of headings
    mapping: Mapping = field(default_factory=Mapping)  # as given, over the saved one if any
    is_unsettled: bool = False  # what a column means is open, so other faults may be none

    @property
    def ignored(self) -> list[str]:
        return [heading.text for heading in self.headings.values() if heading.holds == "ignore"]

    def fault(self, place: Place, cause: str, choices: Iterable[Choice] = ()) -> None:
        if len(self.faults) < MAX_FAULTS:
            self.faults.add(Fault(place, cause, tuple(choices)))
        else:
            self.unlisted += 1

    def ask(self, place: Place, words: str, choices: Iterable[Choice]) -> None:
        """A question on which the rest of the reading depends. It is asked once."""
        self.is_unsettled = True
        offered = tuple(choices)
        if all(fault.choices != offered for fault in self.faults):
            self.fault(place, words, offered)

    def notice(self, text: str) -> None:
        if len(self.notices) < MAX_FAULTS and text not in self.notices:
            self.notices.append(text)

    def raise_faults(self) -> None:
        if self.is_unsettled and (questions := [f for f in self.faults if f.choices]):
            raise SheetError(questions)
        if self.faults:
            raise SheetError(self.faults, self.unlisted)
