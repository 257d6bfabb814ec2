"""What a remark or a result says that bears on the ring, and the rows that an answer adds."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from inspections import kinds
from inspections.readings import FOUND, RING_DAMAGED, SYMPTOMS
from inspections.validation import MAX_READING_LENGTH
from sheets.formats.grid import Column, Ints, Native
from sheets.layouts.block import Block
from sheets.layouts.gaps import Table
from sheets.layouts.reading_rows import ROW
from sheets.mapping.headings import IGNORE, Label, find_field, find_kind, words
from sheets.mapping.mapping import Mapping
from sheets.mapping.names import name_key
from sheets.mapping.numbers import is_number
from sheets.mapping.vocabulary import CELLS, NO, NOT_GIVEN, WITHIN, YES, has, without
from sheets.proposing.cell_values import retexted, rules_for

REMARK = "remark "  # starts the name of such a column in the flattened table
SAYS = "says"  # the field of a mapping's values that holds the answers
FAILED, REMEASURED = "failed", "reading"
_OF_THE_VISIT = (ROW, "site", "machine", "ring", "serial", "model", "date", "time", "inspector")
_ANY = re.compile(rf"\b(?:{'|'.join(WITHIN[key] for key in ('failure', *SYMPTOMS))})\b")
_DENIED_FAILURE = re.compile(rf"\b(?:{WITHIN['denial']}) (?:{WITHIN['failure']})\b")
_DENIED = re.compile(rf"\b(?:{WITHIN['denial']})\b.*|.*\b(?:none|nil|no|nein|keine?|ok|normal)$")
_CLAUSE = re.compile(rf"(?i)[,;.!/\n]| - |\b(?:{WITHIN['conjunction']})\b")
_LENGTH = re.compile(
    r"(?i)(?<![\w.,])(\d{0,5}[.,]\d{1,5}|\d{1,5}(?! ?in\b)) ?(mm|thou|inch(?:es)?|in|\")(?!\w)"
)


class News(NamedTuple):
    has_failed: bool
    symptoms: tuple[str, ...]
    lengths: tuple[tuple[str, str], ...]  # each a number and its unit


@lru_cache(maxsize=4096)
def news_in(text: str) -> News:
    lengths = tuple((n.replace(",", "."), unit) for n, unit in _LENGTH.findall(text))
    has_failed = text.lower() in CELLS["failed"]
    if not _ANY.search(words(text)):
        return News(has_failed, (), lengths)
    has_failed |= has(_DENIED_FAILURE.sub(" ", without(text, "harmless")), "failure")
    clauses = (without(clause, "harmless") for clause in _CLAUSE.split(text))
    said = [clause if has(clause, "failure") else _DENIED.sub("", clause) for clause in clauses]
    symptoms = tuple(name for name in SYMPTOMS if any(has(clause, name) for clause in said))
    return News(has_failed, symptoms, lengths)


def remark_columns(block: Block, labels: list[Label]) -> Table:
    """The notes and results, and the telling cells of any other column that goes unread."""
    found: Table = {}
    for heading, label, column in zip(block.headings, labels, block.columns, strict=True):
        if label.field in ("note", IGNORE):
            is_remark = label.field == "note" or find_field(heading) in ("note", "value")
            remarks = _remarks(heading, column, is_remark or has(heading, "result"))
            if any(remarks.texts):
                found[f"{REMARK}{len(found)}"] = remarks
    return found


def remarks_above(block: Block, length: int) -> Table:
    """As `Result: FAIL` over one machine's table or form. It is taken to be of the last row."""
    found: Table = {}
    codes = (np.arange(length) == length - 1).astype(np.int8)
    for label, text, cell in block.pairs if "machine" in block.stated else ():
        if (has(label, "result") or find_field(label) == "note") and any(news_in(text)[:2]):
            cells = np.full(length, cell, dtype=np.int32)
            found[f"{REMARK}above {len(found)}"] = Column(["", text], codes, cells)
    return found


def _remarks(heading: str, column: Column, is_remark: bool) -> Column:
    is_bad, is_good = any(news_in(heading)[:2]), has(heading, "passed")

    def remark(text: str) -> str:
        if is_bad and text.lower() in YES:  # as X under Noise
            return f"{heading}: {text}"
        if is_good and text.lower() in NO:  # as N under OK?
            return f"{heading}: {text} (not OK)"
        if text.lower() in NOT_GIVEN or is_number(text):
            return ""
        return text if is_remark or any(news_in(text)[:2]) else ""

    return retexted(column, remark)


def with_answers(table: Table, mapping: Mapping) -> list[Table]:
    """The table, and a row for each failure or symptom that a person has confirmed."""
    rules = rules_for(mapping, SAYS)
    added: list[Table] = []
    for name in [name for name in table if rules and name.startswith(REMARK)]:
        column = table[name]
        for code, text in enumerate(column.texts):
            meaning, _, detail = rules.get(name_key(text), "").partition(":")
            if meaning not in (FAILED, kinds.SYMPTOMS, REMEASURED):
                continue
            rows = np.flatnonzero(column.codes == code)
            if meaning == REMEASURED:
                table = _remeasured(table, rows, detail, column)
            # A visit has a row for each point. Of visits across, the last has the remark.
            rows = rows[::-1][np.unique(table[ROW].cells[rows][::-1], return_index=True)[1]]
            for kind, point, value in _readings(meaning, detail, text):
                part = {n: table[n].take(rows) for n in _OF_THE_VISIT if n in table}
                given = {"kind": kind, "point": point, "value": value}
                zeros, cells = np.zeros(len(rows), dtype=np.int8), column.cells[rows]
                added.append(part | {n: Column([t], zeros, cells) for n, t in given.items()})
    return [table, *added]


def _readings(meaning: str, detail: str, text: str) -> list[tuple[str, str, str]]:
    named = detail.split("+") if meaning == kinds.SYMPTOMS else news_in(text).symptoms
    found = [(kinds.SYMPTOMS, name, FOUND) for name in named]
    if meaning == FAILED or (meaning == REMEASURED and news_in(text).has_failed):
        said = " ".join(text.split())[:MAX_READING_LENGTH]
        parts = {"by": "Not named", "found": said, "ring": RING_DAMAGED}
        found += [(kinds.SYMPTOMS_INSPECTED, point, value) for point, value in parts.items()]
    return found


def _remeasured(table: Table, rows: Ints, detail: str, remarks: Column) -> Table:
    """`detail` is `1.9 mm`, or `1.9 mm:front`. It replaces the reading, as a mean would hide it."""
    length, _, point = detail.partition(":")
    if "kind" not in table or "value" not in table:
        return table
    chosen = np.zeros(len(remarks), dtype=bool)
    chosen[rows] = True
    chosen &= table["kind"].where(lambda text: find_kind(text) in kinds.WEAR_KINDS)
    if point and "point" in table:
        chosen &= table["point"].where(lambda text: name_key(text) == name_key(point))
    changed = dict(table)
    for name, text in (("value", Native(length)), ("unit", "")):
        if name in table:
            old = table[name]
            codes = old.codes.astype(np.int32)
            codes[chosen] = len(old.texts)
            changed[name] = Column([*old.texts, text], codes, old.cells)
    return changed
