"""Names of sites, machines and rings: one spelling for each, whatever the order of the rows."""

import re
import unicodedata

import numpy as np

from sheets.faults import quoted
from sheets.formats.grid import Ints, Mask
from sheets.mapping.parsed_columns import Parsed, Parser, spread
from sheets.mapping.vocabulary import NOT_GIVEN

MAX_NAME_LENGTH = 100
NO_SERIAL = (*NOT_GIVEN, "unknown", "none", "?")


def name_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).split()).casefold()


def read_name(text: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", re.sub("[\u200b\ufeff]", "", text)).split())
    if len(name) > MAX_NAME_LENGTH:
        raise ValueError(f"A name may have {MAX_NAME_LENGTH} characters.")
    if any(unicodedata.category(char) in ("Cc", "Cs") for char in name):
        raise ValueError(f"{quoted(text)} holds a control character.")
    if re.fullmatch(r"#(?:REF!|N/A|NAME\?|VALUE!|DIV/0!|FORMULA.*)", name):
        raise ValueError(f"The cell holds the error {name}.")
    return name


def parse_names(parser: Parser, column: str, default: str = "") -> Parsed[str]:
    """Of spellings that differ only in case, the commonest stands for all."""
    unnamed = NO_SERIAL if column == "serial" else ("",)
    names = parser.parse(column, "", lambda t: read_name(default if t.lower() in unnamed else t))
    counts = np.bincount(names.codes, minlength=len(names.values)).tolist()
    spelling: dict[str, str] = {}
    for _, name in sorted(zip((-count for count in counts), names.values, strict=True)):
        spelling.setdefault(name_key(name), name)
    return names.mapped(lambda name: spelling[name_key(name)])


def inherit(
    names: Parsed[str], column: str, owner: Ints, needed: Mask, has_model: Mask, parser: Parser
) -> Parsed[str]:
    """Gives a blank site or ring the only one that the machine's other rows name.

    Blank rows that bring a model of their own, as the named ones do, are a ring of their own.
    """
    named = names.codes > 0
    if named.all() or not named.any():
        return names
    count = int(owner.max()) + 1
    only, several = spread(names.codes, owner, count)
    stands_alone = np.bincount(owner, has_model & ~named, count) > 0
    stands_alone &= np.bincount(owner, has_model & named, count) > 0
    blank = ~named & needed & ~stands_alone[owner]
    cause = f"The {column} is missing, and this machine's other rows name several."
    parser.fault(column, np.flatnonzero(blank & several[owner]), cause)
    return Parsed(names.values, np.where(blank, only[owner], names.codes))


def loose_key(name: str) -> str:
    """The same for `TC-01`, `tc 1` and `TC1.`."""
    return "|".join(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", name_key(name)))
