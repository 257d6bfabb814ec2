"""Bolt sizes and strength classes, as makers and people spell them."""

import re
from decimal import Decimal
from fractions import Fraction

from catalog.units import plain_number

METRIC_CLASSES = ("8.8", "10.9", "12.9")
INCH_CLASSES = ("Grade 5", "Grade 8")

# The metric and the inch class that stand for each other (PSL Table 10).
_CLASSES = {
    spelling: pair
    for pair, spellings in {
        ("8.8", "Grade 5"): ("88", "5", "a325"),
        ("10.9", "Grade 8"): ("", "109", "8", "a490"),
        ("12.9", ""): ("129", "a574"),
    }.items()
    for spelling in spellings
}
_METRIC = re.compile(r"M ?([1-9][0-9]?)(?: ?[X×] ?([0-9](?:\.[0-9]{1,2})?))?")
_INCH = re.compile(
    r"(?:(?:(?P<whole>[1-9])[ -])?(?P<fraction>[0-9]{1,2}/(?:2|4|8|16))"
    r"|(?P<decimal>[0-9]?\.[0-9]{1,4}|[1-9]))"
    r"(?: ?- ?(?P<thread>4 1/2|[0-9]{1,2}(?:\.5)?))?"
)


def split_size(text: str) -> tuple[str, str] | None:
    """The size as the tables spell it and its thread, if given: `1.25-7` is (`1 1/4`, `7`)."""
    plain = re.sub(r'UNC|INCH|IN|["″”]', "", text.upper()).replace("–", "-").replace(",", ".")
    plain = " ".join(plain.split())
    if metric := _METRIC.fullmatch(plain):
        return f"M{metric[1]}", plain_number(Decimal(metric[2])) if metric[2] else ""
    inch = _INCH.fullmatch(plain)
    if inch is None:
        return None
    inches = int(inch["whole"] or 0) + Fraction(inch["fraction"] or inch["decimal"])
    whole, part = divmod(inches, 1)
    size = " ".join(str(number) for number in (whole, part) if number)
    return (size, (inch["thread"] or "").replace("4 1/2", "4.5")) if size else None


def class_for(size: str, bolt_class: str) -> str | None:
    """The class as the tables name it for a bolt of this size. A blank is 10.9 or Grade 8."""
    spelling = re.sub(r"grade|class|astm|sae|iso|din|gr|[\s.,\-]", "", bolt_class.lower())
    if spelling not in _CLASSES or (bolt_class.strip() and not spelling):
        return None
    metric, inch = _CLASSES[spelling]
    return (metric if size.startswith("M") else inch) or None
