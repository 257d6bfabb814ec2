"""The `Setup` of stored rings: description, site policy and managers' intervals."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from uuid import UUID

from django.db.models import Model

from fleet.bulk import rows_with
from fleet.models import IntervalRule, Machine, OwnModel, Ring, Site
from fleet.rings.own_intervals import RULE_FIELDS, Rule, intervals_for
from fleet.rings.setup import Setup, build_setup

# What `setups_of` and a ring's name read.
RING_RELATIONS = ("site", "machine", "machine__own_type", "own_model")


def rings_with_relations(ring_ids: Collection[UUID]) -> list[Ring]:
    """By id, less those removed. As `select_related` would, whose SQL is slow to build."""
    rings = rows_with(Ring, "id", [pk.hex for pk in ring_ids], "removed_at IS NULL")
    return with_relations(rings)


def with_relations(rings: list[Ring]) -> list[Ring]:
    """Loads `RING_RELATIONS`. Rings share their site, so its policy is read once."""
    _attach(rings, "site", Site)
    _attach(rings, "own_model", OwnModel)
    _attach(_attach(rings, "machine", Machine), "own_type", OwnModel)
    return rings


def _attach[M: Model](rows: Sequence[Model], relation: str, model: type[M]) -> list[M]:
    keys = [getattr(row, f"{relation}_id") for row in rows]
    wanted = set(keys) - {None}
    found = {each.pk: each for each in rows_with(model, "id", wanted)} if wanted else {}
    for row, key in zip(rows, keys, strict=True):
        setattr(row, relation, found.get(key))
    return list(found.values())


def setup_of(ring: Ring) -> Setup:
    return setups_of([ring])[ring.pk.hex]


def setups_of(rings: Sequence[Ring]) -> dict[str, Setup]:
    """By ring key, in one query."""
    rules: defaultdict[object, list[Rule]] = defaultdict(list)  # by ring, or else by site
    for rule in rows_with(IntervalRule, "site_id", {ring.site_id for ring in rings}):
        values = {name: getattr(rule, name) for name in RULE_FIELDS}
        rules[rule.ring_id or rule.site_id].append(values)
    setups = {}
    for ring in rings:
        description = ring.full_description
        overrides = intervals_for(description, rules[ring.site_id], rules[ring.pk])
        setups[ring.pk.hex] = build_setup(description, ring.site.policy, overrides)
    return setups
