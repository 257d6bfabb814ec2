"""A ring as the rules see it, wherever its description came from."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

ROTEK = "Rotek"
SKF = "SKF"
PSL = "PSL"
ROLLIX = "Rollix"
KAYDON = "Kaydon"
MAKERS = (ROTEK, SKF, PSL, ROLLIX, KAYDON)
ROTEK_SERIES = (
    *("1000", "2100", "3000", "4000", "5000", "6000", "7100", "8000"),
    *("10000", "11000", "12000", "15000"),
)


class Design(StrEnum):
    FOUR_POINT_BALL = "four-point-ball"
    DOUBLE_ROW_BALL = "double-row-ball"
    ROLLER = "roller"


class Gear(StrEnum):
    EXTERNAL = "external"
    INTERNAL = "internal"
    NONE = "none"


@dataclass(frozen=True, slots=True)
class BoltCircle:
    count: int | None = None
    size: str = ""  # "M20", "5/8" or "5/8-11"
    diameter_mm: Decimal | None = None
    count_inferred: bool = False
    size_inferred: bool = False

    @property
    def size_label(self) -> str:
        """An inch size needs its unit, or "30 bolts 1" would say nothing."""
        return (
            f"{self.size} in"
            if self.size[-1:].isdigit() and self.size[0] not in "Mm"
            else self.size
        )


@dataclass(frozen=True, slots=True)
class RingSpec:
    """None, or an empty text, means not known."""

    model: str = ""
    maker: str = ""
    series: str = ""  # Rotek's without a comma ("3000", "10000"); empty for a special
    design: Design | None = None
    track_mm: Decimal | None = None
    track_is_rounded: bool = False  # known only from a Rotek model number
    element_mm: Decimal | None = None
    element_inferred: bool = False
    gear: Gear | None = None
    outer: BoltCircle = BoltCircle()
    inner: BoltCircle = BoltCircle()
    grease_fittings: int | None = None
