"""Names of sites, machines and rings: one spelling for each, whatever the order of the rows."""

import re
import unicodedata

import numpy as np

from inspections.sheets.faults import Report, quoted
from inspections.sheets.headings import tidy
from inspections.sheets.parsed import Parsed, Parser

MAX_NAME_LENGTH = 100


def name_key(name: str) -> str:
    return tidy(name).casefold()


def read_name(text: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", re.sub("[\u200b\ufeff]", "", text)).split())
    if len(name) > MAX_NAME_LENGTH:
        raise ValueError(f"A name may have {MAX_NAME_LENGTH} characters.")
    if any(unicodedata.category(char) == "Cc" for char in name):
        raise ValueError(f"{quoted(text)} holds a control character.")
    if re.fullmatch(r"#(?:REF!|N/A|NAME\?|VALUE!|DIV/0!|FORMULA.*)", name):
        raise ValueError(f"The cell holds the error {name}.")
    return name


def parse_names(parser: Parser, column: str, default: str = "") -> Parsed[str]:
    """Of spellings that differ only in case, the commonest stands for all."""
    names = parser.parse(column, "", lambda text: read_name(text or default))
    counts = np.bincount(names.codes, minlength=len(names.values)).tolist()
    spelling: dict[str, str] = {}
    for _, name in sorted(zip((-count for count in counts), names.values, strict=True)):
        spelling.setdefault(name_key(name), name)
    if column in ("site", "machine"):
        _note_lookalikes(list(spelling.values()), column, parser.book.report)
    return names.mapped(lambda name: spelling[name_key(name)])


def loose_key(name: str) -> str:
    """The same for `TC-01`, `tc 1` and `TC1.`."""
    return "|".join(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", name_key(name)))


def _note_lookalikes(names: list[str], column: str, report: Report) -> None:
    seen: dict[str, str] = {}
    for name in sorted(filter(None, names)):
        if (other := seen.setdefault(loose_key(name), name)) != name:
            report.notice(f"{other!r} and {name!r} were taken as two {column}s. Are they one?")
