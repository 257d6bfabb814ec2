"""What an export carries besides records and descriptions: policies, intervals, retirements.

They hold only for sites, machines and rings that are new, so a sheet never changes a stored one.
"""

import datetime
import json
import re
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from fleet.policy import DECIMAL_POLICY_FIELDS, POLICY_FIELDS, read_policy
from fleet.rings.description import MAX_TEXT
from fleet.rings.own_intervals import Rule, intervals_for
from fleet.rings.setup import Setup, build_setup
from sheets.mapping.names import MAX_NAME_LENGTH
from sheets.resolving.history import History
from sheets.resolving.register import Ring, Site

MAX_ADDRESS_LENGTH = 300


def apply_settings(history: History) -> None:
    register = history.register
    for record in history.sheet.records:
        if not record.settings:
            continue
        given = json.loads(record.settings)
        try:
            if "site" in given and (site := register.site(record.site)).id is None:
                _set_site(site, given["site"])
            machine = register.machine(record.site, record.machine) if record.machine else None
            if machine and machine.is_new and "machine" in given:
                retired_on = given["machine"].get("retired_on")
                machine.retired_on = datetime.date.fromisoformat(retired_on) if retired_on else None
                machine.description = _text(given["machine"].get("description", ""), MAX_TEXT)
            if "ring" in given and (ring := register.rings.get(record.ring_id)) and ring.is_new:
                ring.rules = [_rule(rule) for rule in given["ring"].get("intervals", ())]
                cost = given["ring"].get("cost")
                ring.cost = None if cost is None else round(_number(cost, 0, 10**10 - 0.01), 2)
                ring.currency = _text(given["ring"].get("currency", ""), 3)
        except ValueError, TypeError, LookupError, AttributeError, ArithmeticError, OSError:
            history.sheet.fault(record, "settings", "They are not as Slewlog exported them.")


def setup_of(ring: Ring) -> Setup:
    description = ring.full_description
    overrides = intervals_for(description, ring.site.rules, ring.rules)
    return build_setup(description, read_policy(ring.site.policy_changes), overrides)


def _set_site(site: Site, given: dict[str, Any]) -> None:
    if "time_zone" in given:
        site.time_zone = ZoneInfo(given["time_zone"]).key
    site.currency = _text(given.get("currency", ""), 3)
    # An address may have several lines.
    site.owner, site.premises = (
        _text(" ".join(given.get(key, "").split()), MAX_ADDRESS_LENGTH)
        for key in ("owner", "premises")
    )
    for key, value in given.get("policy", {}).items():
        number = _number(value, *POLICY_FIELDS[key][1:])
        site.policy_changes[key] = str(number) if key in DECIMAL_POLICY_FIELDS else int(number)
    site.rules = [_rule(rule) for rule in given.get("intervals", ())]


def _rule(given: dict[str, Any]) -> Rule:
    rule: Rule = {
        key: _text(given.get(key, ""), MAX_TEXT) for key in ("model", "machine_type", "source")
    }
    rule |= {key: int(_number(given.get(key, 0), 0, 32_000)) for key in ("months", "days")}
    hours = given.get("hours")
    rule["hours"] = None if hours is None else round(_number(hours, 0.1, 9_999_999), 1)
    rule["title"] = _text(given.get("title", ""), MAX_NAME_LENGTH)
    rule["from_due"], rule["task"] = bool(given.get("from_due")), given["task"]
    if not re.fullmatch(r"[\w-]{1,60}", rule["task"]):
        raise ValueError(rule["task"])
    return rule


def _number(value: object, lowest: float, highest: float) -> Decimal:
    number = Decimal(str(value))
    if not lowest <= float(number) <= highest:
        raise ValueError(value)
    return number


def _text(value: str, longest: int) -> str:
    if len(value) > longest or not value.isprintable():
        raise ValueError(value)
    return value
