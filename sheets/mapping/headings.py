"""What a heading says: a field, or a column of readings with its method, point and unit."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache, partial
from typing import NamedTuple

from catalog.limits import METHODS
from catalog.units import find_unit
from inspections import kinds
from sheets.mapping.vocabulary import DIALS, FIELDS, KINDS, SAMPLE_POINTS, WITHIN, has, without
from sheets.mapping.words import words as words

IGNORE = "ignore"
# Columns of readings.
MEASURED = ("reading", "dial", "repeat", "base", "increase", "dated")
READING, DIAL, REPEAT, BASE, INCREASE, DATED = MEASURED
POSITIONS = WITHIN["position"]
# Without spaces, as systems write ASSETNUM.
_FIELD_BY_NAME = {n.replace(" ", ""): field for field, names in FIELDS.items() for n in names}
_SUFFIX = re.compile(rf"(?:{WITHIN['name_suffix']}|num|number|nr)$")
_KIND_BY_NAME = {name: kind for kind, names in KINDS.items() for name in names}
_MEASURED = [name for name, kind in _KIND_BY_NAME.items() if kind in (*METHODS, "bolts")]
_METHOD, _PLAY = (
    re.compile(
        rf"(?<![a-z])({names.replace(' ', '[ _-]')})"
        r"(?![a-z])(?:[ _-](?:measurements?|readings?|test|values?))?",
        re.IGNORECASE,
    )
    for names in ("|".join(sorted(_MEASURED, key=len, reverse=True)), WITHIN["play"])
)
_POINT_WORD = re.compile(
    r"^(?:at |(?:measuring|measurement)[ _])?"
    r"(?:(?:point|pt|position|pos|messpunkt|punto|meetpunt|målepunkt)(?![a-z]))?"
    r"[ ._#:]*(?:no\b\.? ?)?",
    re.IGNORECASE,
)
_POSITION = re.compile(rf"(?:(?:m?p ?)?\d+[a-z]?|[a-z]\d*|{POSITIONS})(?: (?:\d+|{POSITIONS}))*")
_DIAL_WORDS = {w for pairs in DIALS.values() for pair in pairs for w in " ".join(pair).split()}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LAST_WORD = re.compile(r"(?:[ _,/]+in)?[ _,/]+((?:ft[ -]?)?[^\s_,/]+)$|(?<=[ \d°])(\"|%)$")
# Units that no reading may have. They are kept, to be refused rather than overlooked.
_OTHER_UNIT = re.compile(r"(?i)[μu]m|microns?|cm|(?:[x×] ?)?[\d/.,^-]+ ?(?:mm|in|inch|\")")


class Label(NamedTuple):
    field: str = ""  # one of FIELDS or MEASURED, or IGNORE; empty while it is not known
    kind: str = ""
    point: str = ""
    unit: str = ""


def tidy(text: str) -> str:
    """One spelling for text that looks the same."""
    if not text.isascii():
        text = re.sub("[\u200b\ufeff\xad]", "", text.replace("º", "°").replace("″", '"'))
        text = unicodedata.normalize("NFKC", text)
    return " ".join(text.split())


def _unaccented(text: str) -> str:
    """Of the same length, so that a match in it is one in the text."""
    return text if text.isascii() else "".join(unicodedata.normalize("NFD", c)[0] for c in text)


def split_unit(text: str) -> tuple[str, str]:
    """`Tilt 1 (mm)` and `tilt_1_mm` without their unit, and the unit."""
    text = tidy(text).rstrip(": ")
    for found in (*_BRACKETS.finditer(text), *_LAST_WORD.finditer(text)):
        spelling = re.sub(r"^in (?=\S)", "", found[found.lastindex or 0].strip())
        unit = find_unit(spelling) or (spelling if _OTHER_UNIT.fullmatch(spelling) else "")
        if unit and (unit != "g" or found.re is _BRACKETS):  # "Tilt G" is at point G
            return tidy(f"{text[: found.start()]} {text[found.end() :]}"), unit
    return text, ""


@lru_cache(maxsize=4096)
def find_field(text: str) -> str:
    if len(text) > 60 or not re.match(r"\W*[^\W\d]", text) or re.search(r"\d", split_unit(text)[0]):
        return ""
    name = words(_BRACKETS.sub(" ", split_unit(text)[0])).removesuffix(" h")
    name = name.replace(" ", "")
    named = _FIELD_BY_NAME.get(_SUFFIX.sub("", name), "")  # as "Crane tag"
    field = _FIELD_BY_NAME.get(name, named if named in ("site", "machine") else "")
    if _names_rings_serial(text):
        return "serial"
    within = set(_BRACKETS.findall(text)) - ({"h", "H"} if field == "hours" else {"h"})
    is_sized = field != "value" and re.search(r"\d", text)  # as "Limit 1.5 mm"
    return "" if is_sized or any(map(is_position, within)) else field


def _names_rings_serial(text: str) -> bool:
    is_named = has(text, "serial") and has(text, "the_ring")
    return is_named and words(without(text, "serial", "the_ring", "joining")) in ("", "no")


@lru_cache(maxsize=4096)
def find_kind(text: str) -> str:
    name = words(split_unit(text)[0])
    bare = re.sub(r" (?:measurements?|test|method)$", "", name)
    return _KIND_BY_NAME.get(name) or _KIND_BY_NAME.get(bare, "")


def method_in(title: str) -> str:
    """The one method of measuring wear that a title names, with its unit in brackets."""
    named = {find_kind(name) for name in _METHOD.findall(_unaccented(title))} & set(METHODS)
    if not named and _is_play(re.sub(r"\d{4}", "", split_unit(title)[0])):
        named = {kinds.TILT}
    unit = split_unit(title)[1]
    return "" if len(named) != 1 else f"{named.pop()} ({unit})" if unit else named.pop()


def _is_play(text: str) -> bool:
    """Pins and gears have play too, so it is the ring's only if nothing else is named."""
    if not has(text, "play") or has(text, "not_the_ring"):
        return False
    rest = without(text, "play", "filler", "base", "earlier", "boom")
    return is_plain_point(rest) or set(without(rest, "position").split()) <= _DIAL_WORDS


def is_plain_point(text: str) -> bool:
    """Whether it names a place on the ring, and nothing else."""
    rest = without(text, "position", "filler")
    return not rest or is_position(rest)


def is_position(text: str) -> bool:
    return bool(_POSITION.fullmatch(words(text)))


def is_aside(text: str) -> bool:
    name = words(text)
    if re.search(rf"\b(?:{POSITIONS}|point|\d)\b", name):  # "load side" is a point
        name = name.replace("load", "")
    return has(name, "aside", "not_the_ring")


def is_worked_out(text: str) -> bool:
    """Whether it is worked out from the readings or noted beside them, and so is none itself."""
    return is_aside(text) or has(text, "worked_out", "limit")


def is_base(text: str) -> bool:
    return has(text, "base")


def split_method(name: str) -> tuple[str, str]:
    """The kind of measurement that a heading or a cell names, and the rest of it."""
    plain = _unaccented(name)
    if found := _METHOD.search(plain):
        kind = find_kind(found[1])
    elif _is_play(name) and (found := _PLAY.search(plain)):
        kind = kinds.TILT
    else:
        return "", name.strip(" _-–:,@/")
    return kind, tidy(f"{name[: found.start()]} {name[found.end() :]}").strip(" _-–:,@/")


def read_heading(text: str, chosen: Mapping[str, str]) -> Label:
    """`chosen` holds the user's meanings, by `words` of the heading."""
    name, unit = split_unit(text)
    choice, is_placed, place = chosen.get(words(text), "").partition(":")
    if field := (choice if choice in (*FIELDS, IGNORE) else "" if choice else find_field(text)):
        return Label(field, point=place, unit=unit)
    kind, rest = split_method(name)
    point = _POINT_WORD.sub("", rest).strip("() ")
    if choice:
        if choice in (DIAL, REPEAT, DATED) or (choice != READING and choice not in METHODS):
            named = without(point, "base", "worked_out", "filler")
            point = named if choice in (BASE, INCREASE) and is_position(named) else ""
        point = place if is_placed else point
        role, kind = (choice, kind) if choice in MEASURED else (READING, choice)
        return Label(role, kind, point, unit)
    if find_kind(name) in (kinds.LUBRICATION, kinds.SEAL):
        return Label(READING, find_kind(name), "", unit)
    if found := SAMPLE_POINTS.get(words(name)):
        return Label(READING, kinds.GREASE_SAMPLE, found, unit)
    if kind in METHODS and find_field(rest) == "limit":
        return Label(f"{kind}_limit", unit=unit)
    if is_worked_out(rest):
        return Label(IGNORE)
    if kind == kinds.BOLTS and not without(point, "filler"):
        point = ""
    if kind and (kind in METHODS or not point or is_position(point)):
        return Label(READING, kind, point, unit)
    named = re.sub(r"(?i)^(?:reading|value|measurement|clearance)[ _]*", "", point)
    is_point = bool(point) and (point != rest or is_position(named))
    return Label(READING if is_point else "", "", named if is_point else point, unit)


class Reader:
    """Reads headings and labels by a mapping."""

    def __init__(self, columns: Mapping[str, str], labels: Mapping[str, str]) -> None:
        self.columns = {words(text): meaning for text, meaning in columns.items()}
        self.labels = {words(text): meaning for text, meaning in labels.items()}
        self._read = lru_cache(maxsize=4096)(partial(read_heading, chosen=self.columns))

    def __call__(self, heading: str) -> Label:
        return self._read(heading)

    def label(self, text: str) -> str:
        return (self.labels and self.labels.get(words(text))) or find_field(text)
