"""Numbers that are not read as the rings' serials, but may be.

Without its serial, a worn ring that moves to another machine starts again as a new one.
"""

import re
from itertools import islice

from catalog.ring_models.lookup import find_model
from inspections import kinds
from sheets.faults import Report
from sheets.formats.grid import Column
from sheets.layouts.block import Block
from sheets.layouts.gaps import Table
from sheets.layouts.reading_rows import constant
from sheets.mapping.dates import is_date
from sheets.mapping.headings import IGNORE, Label, find_field, find_kind, is_worked_out
from sheets.mapping.parsed_columns import combine
from sheets.mapping.vocabulary import has, without
from sheets.proposing.cell_values import retexted
from sheets.proposing.proposal import SAMPLED, Proposal
from sheets.proposing.slips import serial_key

MARK = "mark "  # starts the name of such a column in the flattened table: "mark columns:Stamp"
IN_TEXT = "text"  # in place of `columns` or `labels`, for a number among words
MOST_MARKS = 12
_MOST_RINGS = 100_000  # a column with more cells than that numbers the rows
_LONGEST = 40
_WORD = re.compile(r"\w+(?:[-/.,]\w+)*")
_NO_SERIAL = re.compile(r"(?i)\D*(?:\d\D*){0,2}|(?:19|20)\d\d|\d+[.,]\d+\w*|\d+(?:h|mm|nm|kg)")


def ask_of_unread_serials(p: Proposal) -> None:
    """Takes the columns that lost to a rival too, as "Bearing No" does to "Model"."""
    if p.block.is_form or any(any(p.block.columns[at].texts) for at in _rings_own(p)):
        return
    for at in p.of("", IGNORE):
        is_open = _numbers_a_ring(p.heading(at)) and not p.is_chosen(at)
        if is_open and _may_matter(p, at):
            others = dict.fromkeys(p.of("serial"), IGNORE)
            p.ask(
                [at],
                f"{p.name(at)} may say which ring is which. What does it hold?",
                p.answer("The ring's serial", others | {at: "serial"}),
                p.answer("Its place, on a machine with several", {at: "ring"}),
                p.answer("Leave it out", {at: IGNORE}),
            )


def _may_matter(p: Proposal, at: int) -> bool:
    """Not while each machine keeps one ring to itself."""
    if find_field(p.heading(at)) == "model":  # a part number, which machines share, looks the same
        return p.mostly(at, marks_in) and changes_rings(p)
    if not p.mostly(at, lambda text: not find_model(text)):
        return False
    if changes_rings(p):
        return True
    column = p.block.columns[at]
    filled = column.filled()
    cells = column.codes[filled]
    machines = p.block.columns[p.of("machine")[0]].codes[filled] if p.of("machine") else cells * 0
    counts = {len(combine(*codes)[1]) for codes in ([cells], [machines], [cells, machines])}
    return len(counts) > 1 and p.mostly(at, lambda text: len(text) > 1)  # each has a ring 1


def changes_rings(p: Proposal) -> bool:
    texts = (text for at in p.of("kind") for text in islice(p.block.columns[at].texts, SAMPLED))
    return any(find_kind(text) in (kinds.INSTALLED, kinds.REMOVED) for text in texts)


def mark_columns(block: Block, labels: list[Label], table: Table, report: Report) -> Table:
    """The cells, labels and titles that go unread and hold a number. `table` gives the length."""
    found: Table = {}
    for heading, label, column in zip(block.headings, labels, block.columns, strict=True):
        if label.field in (IGNORE, "ring", "note") and len(column.texts) <= _MOST_RINGS:
            _add(found, "columns", heading, column)
    for pair in block.pairs:
        read = report.labels.get(pair.label)
        if not read or read.holds in (IGNORE, "ring", "note"):
            _add(found, "labels", pair.label, constant(table, pair.text, pair.cell))
    return dict(islice(found.items(), MOST_MARKS))


def marks_in(text: str) -> list[str]:
    """Its words that are like a serial."""
    if is_date(text):
        return []
    words = (word for word in _WORD.findall(text) if len(word) <= _LONGEST)
    return [w for w in words if not (_NO_SERIAL.fullmatch(w) or is_date(w) or find_model(w))]


def mark_keys(text: str) -> set[str]:
    """`SR-4471`, `4471` and `SR-4471 (ex TC-1)` have one in common."""
    keys = map(serial_key, marks_in(text))
    return {digits if len(digits := re.sub(r"\D", "", key)) > 3 else key for key in keys}


def _add(found: Table, where: str, name: str, column: Column) -> None:
    is_other = is_worked_out(name) or find_field(name) not in ("", "ring", "serial")
    if name and (not is_other or _numbers_a_ring(name)):
        kept = retexted(column, lambda text: text if _has_digit(text) else "")
    else:
        where, name = IN_TEXT, str(len(found))
        kept = retexted(column, lambda text: text if _tells_of_a_ring(text) else "")
    if any(kept.texts):
        found[f"{MARK}{where}:{name}"] = kept


def _has_digit(text: str) -> bool:
    return bool(re.search(r"\d", text))


def _tells_of_a_ring(text: str) -> bool:
    return _has_digit(text) and has(text, "the_ring", "serial")


def _numbers_a_ring(heading: str) -> bool:
    rest = without(heading, "the_ring", "name_suffix", "joining")
    return has(heading, "the_ring") and rest in ("", "ref", "reference")


def _rings_own(p: Proposal) -> list[int]:
    """A bare Serial may be the machine's."""
    bare = [at for at in p.of("serial") if p.is_among(at, "unowned") and not p.is_chosen(at)]
    return [at for at in p.of("serial", "ring_id") if at not in bare]
