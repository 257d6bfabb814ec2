"""The `Setup` of stored rings: description, site policy and managers' intervals."""

from collections import defaultdict
from collections.abc import Sequence

from catalog.lookup import model_key
from fleet.models import IntervalRule, Ring
from fleet.setup import Setup, build_setup

# What `setups_of` and a ring's name read.
RING_RELATIONS = ("site", "machine", "own_model")


def setup_of(ring: Ring) -> Setup:
    return setups_of([ring])[ring.pk.hex]


def setups_of(rings: Sequence[Ring]) -> dict[str, Setup]:
    """By ring key, in one query. A ring's interval wins over its model's, and that the site's."""
    sites = {ring.site_id for ring in rings}
    rules: defaultdict[object, list[IntervalRule]] = defaultdict(list)
    for rule in IntervalRule.objects.filter(site__in=sites):
        rules[rule.ring_id or (rule.site_id, model_key(rule.model))].append(rule)
    setups = {}
    for ring in rings:
        description = ring.full_description
        overrides = {}
        if rules:
            model = model_key(description.get("model", ""))
            scopes = ((ring.site_id, ""), (ring.site_id, model), ring.pk)
            overrides = {r.task: r.interval for scope in scopes for r in rules.get(scope, ())}
        setups[ring.pk.hex] = build_setup(description, ring.site.policy, overrides)
    return setups
