"""Rings as the tablet needs them. Numbers that it compares are exact decimals, as text."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery

from api.tablet.offline.commissioning import commissioning_json, exact
from catalog.limits import CONFIRM_MANUAL, METHODS, TILT, Limit
from catalog.machines.wear_tests import WearTest
from catalog.spec import Gear
from fleet.models import Ring, Role, User
from fleet.rings.from_database import RING_RELATIONS, setups_of
from fleet.rings.setup import SIDES, Setup, lubrication_advice
from fleet.sites import name_key
from inspections import kinds
from inspections.models import Record
from inspections.rules.doubting.sound_limit import overridden_play_mm
from inspections.rules.maker_test.points import for_method
from planning.judging.concerns import COMMISSIONING_FAILED, LABELS
from planning.judging.overall import ATTENTION_KINDS
from planning.judging.ring_json import Json, iso, limit_json, number
from planning.models import Condition, Task

COMMISSIONING_DAYS = 180  # after installation, the tablet offers the guided record


def to_work_on(user: User) -> QuerySet[Condition]:
    """The rings in service and the spares with a task, where this person may record."""
    has_task = Exists(Task.objects.filter(ring=OuterRef("ring")))
    return Condition.objects.visible_to(user, Role.CREW).filter(Q(is_active=True) | has_task)


def snapshot(conditions: QuerySet[Condition], most: int) -> list[Json]:
    """The first so many by id, in a fixed number of queries."""
    own = Record.objects.valid().filter(ring=OuterRef("ring"))
    greased = own.filter(kind=kinds.LUBRICATION).exclude(details={}).order_by("-date")
    page = list(
        conditions.select_related(*(f"ring__{name}" for name in RING_RELATIONS))
        .annotate(
            last_greasing=Subquery(greased.values("details")[:1]),
            is_commissioned=Exists(own.filter(kind=kinds.COMMISSIONING)),
        )
        .order_by("ring")[:most]
    )
    rings = [condition.ring for condition in page]
    setups, tasks, earlier = setups_of(rings), _tasks(rings), _earlier_rings(rings)
    merged = _merged_rings(rings)
    found = []
    for condition in page:
        ring = condition.ring
        setup = setups[ring.pk.hex]
        is_open = _is_commissioning_open(condition, condition.is_commissioned)
        found.append(
            {
                **_identity(ring),
                **state_json(condition.summary, condition.working),
                "in_service": condition.is_active,
                "earlier": earlier[ring.machine_id, name_key(ring.place)] if ring.is_fitted else [],
                "merged": merged[ring.pk],
                "tasks": tasks[ring.pk],
                "methods": methods_json(condition.working, setup),
                "bolts": bolts_json(condition.summary, condition.working, setup),
                "grease": grease_json(setup, condition.last_greasing or {}),
                "commissioning": commissioning_json(setup.spec) if is_open else None,
                "is_commissioned": condition.is_commissioned,
            }
        )
    return found


def methods_json(working: Json, setup: Setup) -> Json:
    bases = {method["method"]: method["base"] for method in working["methods"]}
    found = {}
    for method in METHODS:
        limit = setup.limits[method]
        value = exact(limit.value) if isinstance(limit, Limit) else None
        is_stated = not isinstance(limit, Limit) or limit.is_form_stated
        marks: Json = {"is_unconfirmed": isinstance(limit, Limit) and CONFIRM_MANUAL in limit.notes}
        if isinstance(limit, Limit) and limit.is_shipped:
            marks["is_shipped"] = True
        test = for_method(setup.test, method)
        if method == TILT and (most_mm := overridden_play_mm(setup)):
            marks["manual_mm"] = exact(most_mm)
        found[method] = {
            "limit": limit_json(limit) | {"value": value, "is_form_stated": is_stated} | marks,
            "base": bases.get(method),
            "test": test and _test(test),
        }
    return found


def _test(test: WearTest) -> Json:
    stop = test.stop_check
    return asdict(test) | {
        "stop_check": stop and {"reading": stop.reading, "over_mm": exact(stop.over_mm)}
    }


def bolts_json(summary: Json, working: Json, setup: Setup) -> Json:
    circles = {}
    for side in SIDES:
        circle, tightening = setup.circle(side), setup.tightening[side]
        circles[side] = {
            "count": circle.count,
            "size": circle.size_label,
            "inferred": circle.count_inferred or circle.size_inferred,
            "torque_nm": exact(tightening.torque_nm if tightening else None),
            "preload_kn": exact(tightening.preload_kn if tightening else None),
            "source": tightening.source if tightening else "",
            "is_check": bool(tightening and tightening.is_check),
        }
    rule = {
        "feeler": setup.feeler,
        "samples_quadrants": bool(setup.feeler) and setup.samples_quadrants,
        "replaces_loose": setup.replaces_loose_bolts,
    }
    found = {name: working.get(f"{name}_bolts", []) for name in ("failed", "queried")}
    return {**summary["bolts"], **found, **rule, "circles": circles}


def _identity(ring: Ring) -> Json:
    return {
        "id": str(ring.pk),
        "site": ring.site_id,
        "machine": ring.machine_id if ring.is_fitted else None,
        "name": str(ring),
        "serial": ring.serial,
    }


def state_json(summary: Json, working: Json) -> Json:
    """A condition stored by 0.1.0 has no evidence, and the tablet takes no `ok` from it."""
    lapse = working.get("lapse")
    return {
        **{name: summary.get(name) for name in ("model", "overall", "status", "out_of_service")},
        "machine_type": summary.get("machine_type"),
        "findings": [
            _labelled(finding) | {"is_attention": finding["kind"] in ATTENTION_KINDS}
            for finding in summary["findings"]
        ],
        "wear": {name: summary["wear"][name] for name in ("method", "point", "percent", "date")},
        "doubts": working["doubts"],
        "doubt_details": [_labelled(doubt) for doubt in working.get("doubt_details", [])],
        "lapse": lapse and {"day": summary["lapses_on"], "doubt": _labelled(lapse)},
        "evidence": working.get("evidence"),
        "meter": working["meter"],
    }


def _labelled(concern: Json) -> Json:
    return concern | {"label": LABELS.get(concern["kind"], "")}


def _is_commissioning_open(condition: Condition, is_recorded: bool) -> bool:
    """A recorded one stays open for a fault, and for the clearance that its baseline will show."""
    if not is_recorded:
        return _is_newly_fitted(condition)
    has_failed = any(each["kind"] == COMMISSIONING_FAILED for each in condition.summary["findings"])
    has_base = any(each["method"] == TILT and each["base"] for each in condition.working["methods"])
    return has_failed or not has_base


def _is_newly_fitted(condition: Condition) -> bool:
    working = condition.working
    if not condition.is_active or working.get("is_fitting_unknown"):
        return False
    if not working["installed_on"] or not any(method["base"] for method in working["methods"]):
        return True
    age = condition.ring.site.today() - datetime.date.fromisoformat(working["installed_on"])
    return age.days <= COMMISSIONING_DAYS


def grease_json(setup: Setup, last: Json) -> Json:
    return {
        "geared": setup.spec.gear != Gear.NONE,
        "advice": lubrication_advice(setup),
        "last": str(last.get("grease") or ""),
    }


def _tasks(rings: Sequence[Ring]) -> defaultdict[UUID, list[Json]]:
    found = defaultdict(list)
    days = ("by_date", "soon_on", "due_on", "overdue_on")
    for task in Task.objects.filter(ring__in=rings).select_related("assignee").order_by("task"):
        found[task.ring_id].append(
            {
                "task": task.task,
                "title": task.title,
                "at_hours": number(task.at_hours, 2),
                **{name: iso(getattr(task, name)) for name in days},
                "is_unrecorded": task.is_unrecorded,
                "assignee": task.assignee.email if task.assignee else None,
            }
        )
    return found


def _merged_rings(rings: Sequence[Ring]) -> defaultdict[UUID, list[str]]:
    """The ids under which each was entered a second time, which labels may still carry."""
    found: defaultdict[UUID, list[str]] = defaultdict(list)
    twins = Ring.everything.filter(merged_into__in=rings).order_by("pk")
    for pk, into in twins.values_list("pk", "merged_into"):
        found[into].append(str(pk))
    return found


def _earlier_rings(rings: Sequence[Ring]) -> defaultdict[tuple[int | None, str], list[str]]:
    """By seat, so that a label left on the machine leads to the ring that is there now."""
    found: defaultdict[tuple[int | None, str], list[str]] = defaultdict(list)
    machines = {ring.machine_id for ring in rings}
    removed = Ring.objects.filter(machine__in=machines, is_fitted=False).order_by("pk")
    for pk, machine_id, place in removed.values_list("pk", "machine", "place"):
        found[machine_id, name_key(place)].append(str(pk))
    return found
