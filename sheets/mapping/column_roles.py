"""Settles what each column holds: by the mapping, its heading, its cells, or a question."""

import re

from sheets.faults import Excerpt, Heading, Report
from sheets.formats.grid import Book
from sheets.layouts.block import Block
from sheets.mapping.dates import is_date
from sheets.mapping.headings import (
    IGNORE,
    READING,
    Label,
    Reader,
    split_method,
    split_unit,
    words,
)
from sheets.mapping.meanings import in_words, meaning_of
from sheets.mapping.vocabulary import has
from sheets.proposing.bolts import settle_bolts
from sheets.proposing.by_cells import settle_by_cells
from sheets.proposing.dials import settle_dials
from sheets.proposing.proposal import Proposal
from sheets.proposing.recognising import ask_of_new_columns
from sheets.proposing.rivals import settle_rivals
from sheets.proposing.unplaced import (
    check_bases,
    complete_from_neighbours,
    settle_limits_and_bases,
    settle_unplaced,
)
from sheets.proposing.unread_serials import ask_of_unread_serials

VISIT = "visit"  # a form's "Base, I, II"
MOST_EXCERPTS, EXCERPT_ROWS = 10, 5
_LONGEST_NAME = 40


def settle_roles(block: Block, read: Reader, book: Book) -> list[Label]:
    labels = [read(heading) if heading else Label() for heading in block.headings]
    free = [at for at, heading in enumerate(block.headings) if words(heading) not in read.columns]
    p = Proposal(block, labels, free, book)
    for at in p.of(IGNORE):  # what its heading says still bears on whether to ask
        name, unit = split_unit(block.headings[at])
        p.take(at, IGNORE, kind=split_method(name)[0], unit=unit)
    if block.is_form:
        p.settle(block.headings.index(VISIT), VISIT, point="")
        for at in p.open("value", ""):
            if has(p.heading(at), "result") and not p.is_numeric(at):
                p.settle(at, IGNORE)
    for step in (
        settle_by_cells,
        settle_limits_and_bases,
        settle_rivals,
        settle_bolts,
        settle_dials,
        settle_unplaced,
        check_bases,
        complete_from_neighbours,
        ask_of_unread_serials,
        _leave_out_unknown,
        _check_points,
    ):
        step(p)
    if book.report.mapping.known:
        ask_of_new_columns(p, book.report.mapping, set(read.columns))
    return labels


def _leave_out_unknown(p: Proposal) -> None:
    """Short texts are kept at hand, in case they tell two machines apart."""
    for at in p.of(""):
        column = p.block.columns[at]
        is_name = p.mostly(at, lambda text: len(text) <= _LONGEST_NAME and not is_date(text))
        is_name &= not p.is_numeric(at) or len(column.texts) * 2 <= len(column)
        if is_name and (column[0] or column.filled().mean() >= 0.5):
            p.block.unread_columns.append(at)
        p.take(at, IGNORE)


def _check_points(p: Proposal) -> None:
    years = [at for at in p.open(READING) if re.search(r"\b(?:19|20)\d\d\b", p.labels[at].point)]
    if years and not p.block.is_form:
        cause = f"{p.name(years[0])} looks like a visit. Head it with its full date, as 2026-03-14."
        p.book.fault(p.block.heading_cells[years[0]], "", cause)
    seen = set()
    for at in p.of(READING):
        key = p.labels[at].kind, p.labels[at].point.casefold()
        if key in seen:
            cause = f"{p.name(at)} is named twice. Give each point its own name."
            p.book.fault(p.block.heading_cells[at], "", cause)
        seen.add(key)


def describe(block: Block, labels: list[Label], report: Report) -> None:
    shown = [at for at, text in enumerate(block.headings) if text and labels[at].field != VISIT]
    for at in shown:
        text, label, column = block.headings[at], labels[at], block.columns[at]
        if text not in report.headings:
            example = str(column[int(column.filled().argmax())][:40]) if len(column) else ""
            report.headings[text] = Heading(text, meaning_of(label), in_words(label), example)
    headings = [report.headings[block.headings[at]] for at in shown]
    if len(report.excerpts) < MOST_EXCERPTS and all(
        e.headings != headings for e in report.excerpts
    ):
        first = range(min(len(block.columns[0]), EXCERPT_ROWS))
        rows = [[str(block.columns[at][row][:80]) for at in shown] for row in first]
        report.excerpts.append(Excerpt(block.sheet, headings, rows, block.is_form))
