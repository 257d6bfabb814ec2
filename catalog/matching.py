"""Catalogue models that could take a ring's place, and how each differs from it."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from catalog.product import GearData, Product, Ratings
from catalog.products import all_products, find_product
from catalog.spec import Gear, RingSpec
from catalog.units import plain_number

# Both are Slewlog's own. A circle printed to 0.01 in can be 0.13 mm off its true size.
SAME_WITHIN_MM = Decimal("0.3")
NEAR_SHARE = Decimal("0.02")

Value = Decimal | int | str | None


class Fit(StrEnum):
    SAME = "same bolt circles and gear"
    UNSURE = "same as far as known"
    NEAR = "near: the machine must be altered"


@dataclass(frozen=True, slots=True)
class Difference:
    what: str
    present: str
    candidate: str
    decides_fit: bool
    is_known: bool  # False: one side is not known, so they may or may not differ


@dataclass(frozen=True, slots=True)
class Match:
    product: Product
    fit: Fit
    differences: tuple[Difference, ...]


def as_product(spec: RingSpec) -> Product:
    """The ring as described, with whatever more the catalogue knows of its model."""
    listed = find_product(spec.model)
    if listed is None:
        return Product(spec, "", None, None, None, None, GearData(), Ratings(), ())
    sizes = listed.outside_mm, listed.inside_mm, listed.height_mm, listed.mass_kg
    return Product(spec, listed.source, *sizes, listed.gear, listed.ratings, listed.notes)


def matching_models(spec: RingSpec) -> list[Match]:
    """Models with the same kind of gear and bolt circles within 2%, the best fit first."""
    present = as_product(spec)
    matches = [
        _match(present, product) for product in all_products() if _is_near(spec, product.spec)
    ]
    return sorted(
        matches,
        key=lambda match: (
            list(Fit).index(match.fit),
            match.product.spec.model != spec.model,
            sum(difference.decides_fit for difference in match.differences),
            len(match.differences),
            match.product.spec.model,
        ),
    )


def _is_near(present: RingSpec, other: RingSpec) -> bool:
    if present.gear and other.gear and present.gear != other.gear:
        return False
    pairs = (present.outer, other.outer), (present.inner, other.inner)
    near = [
        abs(mine.diameter_mm - theirs.diameter_mm) <= mine.diameter_mm * NEAR_SHARE
        for mine, theirs in pairs
        if mine.diameter_mm and theirs.diameter_mm
    ]
    return bool(near) and all(near)


def _match(present: Product, candidate: Product) -> Match:
    differences = tuple(
        Difference(
            what, _text(mine, unit), _text(theirs, unit), decides, None not in (mine, theirs)
        )
        for (what, mine, unit, decides), (_, theirs, _, _) in zip(
            features(present), features(candidate), strict=True
        )
        if _differ(what, mine, theirs, decides, present.spec.gear)
    )
    if present.spec == candidate.spec:  # what is not known of a model is the same in its twin
        return Match(candidate, Fit.SAME, ())
    deciding = [difference for difference in differences if difference.decides_fit]
    if any(difference.is_known for difference in deciding):
        return Match(candidate, Fit.NEAR, differences)
    # Holes that are unevenly spaced, or one short of a pattern, may lie anywhere.
    uneven = any(
        ring.spec.outer.count_inferred
        or ring.spec.inner.count_inferred
        or any("unevenly" in note for note in ring.notes)
        for ring in (present, candidate)
    )
    return Match(candidate, Fit.UNSURE if deciding or uneven else Fit.SAME, differences)


def features(product: Product) -> Iterator[tuple[str, Value, str, bool]]:
    """Name, value, unit, and whether it decides if the ring bolts on and meshes."""
    spec, gear = product.spec, product.gear
    for side, circle in (("Outer", spec.outer), ("Inner", spec.inner)):
        yield f"{side} bolt circle", circle.diameter_mm, "mm", True
        yield f"{side} bolt count", circle.count, "", True
        yield f"{side} bolt size", circle.size or None, "", True
    yield "Gear", spec.gear, "", True
    yield "Gear module", gear.module_mm, "mm", True
    yield "Gear teeth", gear.teeth, "", True
    yield "Gear pitch diameter", gear.pitch_diameter_mm, "mm", True
    yield "Gear tooth form", gear.tooth_form or None, "", True
    yield "Gear face width", gear.face_mm, "mm", False
    yield "Gear tooth rating", gear.max_force_kn, "kN", False
    yield "Maker", spec.maker or None, "", False
    yield "Design", spec.design, "", False
    yield "Track diameter", spec.track_mm, "mm", False
    yield "Outside diameter", product.outside_mm, "mm", False
    yield "Inside diameter", product.inside_mm, "mm", False
    yield "Height", product.height_mm, "mm", False
    yield "Mass", product.mass_kg, "kg", False
    yield "Thrust rating", product.ratings.axial_kn, "kN", False
    yield "Moment rating", product.ratings.moment_knm, "kNm", False


def known_features(product: Product) -> list[tuple[str, str]]:
    return [(what, _text(v, unit)) for what, v, unit, _ in features(product) if v is not None]


def _differ(what: str, mine: Value, theirs: Value, decides_fit: bool, gear: Gear | None) -> bool:
    if what.startswith("Gear ") and gear == Gear.NONE:
        return False
    if mine is None and theirs is None:
        return decides_fit and what != "Gear tooth form"  # only inch gears have a choice of forms
    if isinstance(mine, Decimal) and isinstance(theirs, Decimal):
        return abs(mine - theirs) > (Decimal("0.001") if what == "Gear module" else SAME_WITHIN_MM)
    if (
        what.endswith("bolt size")
        and mine
        and theirs
        and ("-" in f"{mine}") != ("-" in f"{theirs}")
    ):
        return f"{mine}".split("-")[0] != f"{theirs}".split("-")[0]  # a plain hole has no thread
    return mine != theirs


def _text(value: Value, unit: str) -> str:
    if value is None:
        return "not known"
    shown = plain_number(round(value, 2)) if isinstance(value, Decimal) else value
    return f"{shown} {unit}".strip()
