"""The labels and titles above a table or form."""

import re
from decimal import Decimal
from math import isclose

import numpy as np

from catalog.limits import METHODS
from catalog.machines.lookup import find_type
from catalog.ring_models.lookup import find_model
from catalog.units import LENGTH_MM, find_unit, parse_quantity
from sheets.faults import Heading, quoted
from sheets.formats.grid import Book
from sheets.layouts.block import LINES_BELOW, Block, Pair, split_line
from sheets.mapping.dates import is_date
from sheets.mapping.headings import (
    BASE,
    IGNORE,
    Label,
    Reader,
    find_kind,
    is_aside,
    split_method,
    split_unit,
    words,
)
from sheets.mapping.meanings import in_words
from sheets.mapping.numbers import NUMBER, is_number
from sheets.mapping.vocabulary import HEADINGS, has, without
from sheets.proposing.unplaced import limit_field
from sheets.questions import choice

TAB, TITLE = "tab", "title"  # labels for the sheet's own name, and for the lines that have none
_ROUNDING = 0.05  # as between 1.4 mm and 0.057 in
_UNIT_IN_LINE = re.compile(r"(?i)\bin (mm|millimet\w+|inch|inches|thou)\b")


def settle_labels(block: Block, read: Reader, book: Book) -> None:
    """Completes `block.stated`. What stays unknown goes to `block.unread`."""
    pairs = [split_line(pair) for pair in (*block.pairs, *_limits_below(block))]
    titles = [pair for pair in pairs if not pair.label]
    own = [Pair(TAB, block.sheet, block.heading_cells[0])] if block.sheet else []
    if titles:
        own.append(Pair(TITLE, " ".join(pair.text for pair in titles)[:100], titles[0].cell))
    for pair in own:
        if (field := read.labels.get(pair.label, "")) and field != IGNORE:
            block.stated[field] = pair.text, pair.cell
        elif not field:
            block.unread.append(pair._replace(text=_telling_words(pair.text)))
    labelled = [(pair, _field(pair, read)) for pair in pairs if pair.label]
    _settle_machine_type(labelled, read)
    _settle_rivals(labelled, read)
    _settle_repeats(labelled, book)
    cells = {pair.cell for pair, _ in labelled}
    is_method = block.stated.get("kind", ("", 0))[0].split(" (")[0] in METHODS
    for name, (_, cell) in list(block.stated.items()):
        is_own = any(pair.cell == cell and read.labels.get(pair.label) == name for pair in own)
        if cell in cells and not is_own and not (name == "kind" and is_method):
            del block.stated[name]
    for pair, field in labelled:
        if field and field not in (IGNORE, "point", "value"):
            if field != "kind" or not is_method:
                block.stated[field] = pair.with_unit, pair.cell
        elif not field and is_number(pair.text):
            _ask_of_number(pair, book)
        elif not field and not is_aside(pair.label) and not is_date(pair.text):
            block.unread.append(pair)
        label = Label(field or IGNORE)
        shown = Heading(pair.label, label.field, in_words(label), str(pair.text[:40]))
        book.report.labels.setdefault(pair.label, shown)
    _unit_from_lines(block, [pair for pair, field in labelled if not field] + titles)


def _limits_below(block: Block) -> list[Pair]:
    found: list[Pair] = []
    height = len(block.columns[0])
    for row in range(0 if block.is_form else min(height, LINES_BELOW)):
        at = height - 1 - row
        cells = [(column[at], int(column.cells[at])) for column in block.columns if column[at]]
        line = " ".join(text for text, _ in cells).replace(":", " ")
        pair = split_line(Pair("", line, cells[-1][1])) if 0 < len(cells) <= 3 else None
        if pair and pair.label and has(pair.label, "limit", "base", "exceeded"):
            found.append(pair)
            block.leave_out(np.arange(height) == at)
    return found


def _telling_words(text: str) -> str:
    """What is left of a name once years, pages and methods are taken out."""
    name = words(split_method(split_unit(text)[0])[1])
    name = re.sub(r"\b(?:(?:19|20)\d\d(?: \d\d?)*|q[1-4]|page \d+(?: of \d+)?)\b", " ", name)
    name = re.sub(r"^(?:sheet|tabelle|feuil|hoja|blad|ark|form|visit) ?\d*$", "", name.strip())
    return "" if is_date(text) else without(name, "filler", "base")


def _field(pair: Pair, read: Reader) -> str:
    if chosen := read.labels.get(words(pair.label)):
        return chosen
    field = read.label(pair.label)
    is_model = len(pair.text) <= 60 and find_model(pair.text)
    if words(pair.label) in HEADINGS["installation"]:
        return "installed" if is_date(pair.text) else "site"
    if field == "kind" and words(pair.label) in HEADINGS["weak"] and not find_kind(pair.text):
        return "model" if is_model else field if split_method(pair.text)[0] else IGNORE
    if field == "unit" and not find_unit(pair.text) and re.search(r"\d$", pair.text):
        return "machine"
    if field in ("", "ring") and is_model and not is_aside(pair.label):
        return "model"
    if not field and is_number(pair.text) and _is_length(pair):
        return limit_field(pair.label)
    return field


def _is_length(pair: Pair) -> bool:
    return find_unit(NUMBER.sub("", pair.with_unit, count=1)) in LENGTH_MM


def _settle_machine_type(labelled: list[tuple[Pair, str]], read: Reader) -> None:
    """A known type is the machine's model under any label, and the make beside it its make."""
    fields = [field for _, field in labelled]
    free = [i for i, (pair, _) in enumerate(labelled) if words(pair.label) not in read.labels]
    makes = [i for i, field in enumerate(fields) if field == "machine_make"]
    makes += [i for i in free if fields[i] == "maker"]
    models = [i for i, field in enumerate(fields) if field == "machine_model"]
    for index in models or [i for i in free if fields[i] in ("", IGNORE, "model")]:
        pair = labelled[index][0]
        for make in (*makes, None):
            if find_type("" if make is None else labelled[make][0].text, pair.text):
                labelled[index] = pair, "machine_model"
                if make is not None:
                    labelled[make] = labelled[make][0], "machine_make"
                return


def _settle_rivals(labelled: list[tuple[Pair, str]], read: Reader) -> None:
    """The surer of two labels counts. A bare Model beside the ring's is the machine's."""

    def rank(index: int) -> tuple[bool, ...]:
        pair, field = labelled[index]
        name = words(pair.label)
        is_model = field == "model" and bool(find_model(pair.text[:200]))
        is_bare = name in HEADINGS["weak"] or name in HEADINGS["unowned"]
        return name in read.labels, is_model, not is_bare

    for field in ("site", "machine", "model", "serial"):
        rivals = sorted((i for i, (_, name) in enumerate(labelled) if name == field), key=rank)
        for index in rivals[:-1]:
            pair, name = labelled[index][0], words(labelled[index][0].label)
            if field == "model" and name in HEADINGS["unowned"] and rank(rivals[-1]) > rank(index):
                labelled[index] = pair, "machine_model"
            else:
                labelled[index] = pair, IGNORE if name in HEADINGS["weak"] else ""


def _settle_repeats(labelled: list[tuple[Pair, str]], book: Book) -> None:
    """A limit or a baseline may be given again in another unit. The smaller figure then holds."""
    held: dict[str, int] = {}
    for index, (pair, field) in enumerate(labelled):
        if field == BASE or field.endswith("limit"):
            earlier = held.setdefault(field, index)
            other = labelled[earlier][0]
            if words(other.with_unit) == words(pair.with_unit):
                continue
            sizes = _converted_mm(other, pair)
            if sizes and isclose(*sizes, rel_tol=_ROUNDING):
                held[field], larger = (earlier, index) if sizes[0] < sizes[1] else (index, earlier)
                labelled[larger] = labelled[larger][0], IGNORE
            else:
                cause = (
                    f"{quoted(pair.label)} is both {quoted(other.text)} and {quoted(pair.text)} "
                    "for the same readings. Take one out, or put it beside its own."
                )
                book.report.fault(book.place(pair.cell), cause)


def _converted_mm(*pairs: Pair) -> list[Decimal]:
    """Empty unless they are lengths, and are equal or each in a unit of its own."""
    try:
        lengths = [parse_quantity(pair.with_unit, LENGTH_MM) for pair in pairs]
    except ValueError:
        return []
    is_converted = len({unit for _, unit in lengths}) == len(set(lengths))
    return [number * LENGTH_MM[unit] for number, unit in lengths] if is_converted else []


def _ask_of_number(pair: Pair, book: Book) -> None:
    label = pair.label
    is_plain = has(label, "earlier") or not is_aside(label)
    is_telling = has(label, "limit", "base") or (is_plain and _is_length(pair))
    is_telling |= has(label, "greatest") and not without(label, "greatest", "play", "filler")
    if not is_telling or has(label, "not_the_ring", "hours") or "%" in label + pair.text:
        return
    answers = {
        "limit": "The limit on wear since the baseline",
        "total_limit": "The limit on total play",
        BASE: "The baseline of every point",
        IGNORE: "Leave it out",
    }
    order = sorted(answers, key=lambda meaning: meaning != BASE or not has(label, "base"))
    book.report.ask(
        book.place(pair.cell),
        f"{quoted(label)} is {quoted(pair.text)}. What is that?",
        [choice(answers[meaning], labels={label: meaning}) for meaning in order],
    )


def _unit_from_lines(block: Block, pairs: list[Pair]) -> None:
    """As `All readings in mm`."""
    if "unit" in block.stated or split_unit(block.stated.get("kind", ("", 0))[0])[1]:
        return
    found = {}
    for pair in pairs:
        line = f"{pair.label} {pair.text}".strip()
        within = _UNIT_IN_LINE.search(line)
        is_clear = not re.search(r"(?i)\d\s*(?:mm|in|thou|\")|\sin$", line)
        unit = find_unit(within[1]) if within else is_clear and split_unit(line)[1]
        if unit and unit in LENGTH_MM and not has(line, "not_the_ring"):
            found[unit] = pair.cell
    if len(found) == 1:
        block.stated["unit"] = found.popitem()
