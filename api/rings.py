"""`/api/v1/rings/`: the stored conditions, and what a manager does with a ring."""

import json
from collections.abc import Sequence
from typing import Any
from uuid import UUID

from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from api.managing import ring_serializers as sent
from api.managing import rings as managing
from api.managing.confirming import IF_KINDER, UNCONFIRMED
from api.paging_and_errors import text_filters
from api.refusals import conflict
from api.ring_schema import RingDetailSerializer, RingSerializer
from fleet.bulk import fetch_rows, rows_with
from fleet.faults import invalid
from fleet.models import Ring, Role, Site
from fleet.web.access import get_visible, person, require_role_anywhere
from planning.judging.overall import OVERALLS
from planning.judging.ring_json import Json, ring_json
from planning.models import Condition, Task

CONDITION_RELATIONS = ("site", "ring__machine")
_FILTERS = {
    "site": "site__name",
    "machine": "ring__machine__name",
    "status": "status",
}
_AGAIN = OpenApiResponse(RingDetailSerializer, "It was done already, just as given.")


def rings_json(conditions: Sequence[Condition]) -> list[Json]:
    """One query, however many. The conditions need `CONDITION_RELATIONS`."""
    tasks: dict[UUID, list[Task]] = {condition.pk: [] for condition in conditions}
    for task in rows_with(Task, "ring_id", [pk.hex for pk in tasks]):
        tasks[task.ring_id].append(task)
    found = []
    for condition in conditions:
        ring, site = condition.ring, condition.site
        machine = ring.machine.name if ring.machine else ""
        own = ring_json(
            site.name, machine, ring.place, condition.summary, tasks[ring.pk], site.today()
        )
        found.append({"id": str(ring.pk), **own})
    return found


def stored_ring_json(ring_id: UUID) -> Json:
    """For the answer to every record, so in SQL. The caller has checked who may see it."""
    [(summary, site, zone, machine, place)] = fetch_rows(
        """SELECT CAST(c.summary AS text), s.name, s.time_zone, coalesce(m.name, ''), r.place
        FROM planning_condition c JOIN fleet_site s ON s.id = c.site_id
        JOIN fleet_ring r ON r.id = c.ring_id LEFT JOIN fleet_machine m ON m.id = r.machine_id
        WHERE c.ring_id = %s""",
        [ring_id.hex],
    )
    tasks, today = rows_with(Task, "ring_id", [ring_id.hex]), Site(time_zone=zone).today()
    return {
        "id": str(ring_id),
        **ring_json(site, machine, place, json.loads(summary), tasks, today),
    }


class RingList(GenericAPIView[Any]):
    serializer_class = RingSerializer

    @extend_schema(
        operation_id="rings_list",
        responses=RingSerializer(many=True),
        parameters=[
            *(OpenApiParameter(name, str) for name in _FILTERS),
            OpenApiParameter("overall", str, enum=OVERALLS),
            OpenApiParameter(
                "in_service",
                bool,
                default=True,
                description="False: spares, removed rings and those of retired machines.",
            ),
        ],
    )
    def get(self, request: Request) -> Response:
        """The rings in service, by site, machine and place."""
        is_active = _is_in_service(request)
        order = ("site__name", "ring__machine__name", "ring__place") if is_active else ()
        conditions = (
            Condition.objects.visible_to(person(request))
            .filter(is_active=is_active, ring__removed_at=None, **text_filters(request, _FILTERS))
            .select_related(*CONDITION_RELATIONS)
            .defer("working")
            .order_by(*order, "pk")
        )
        if "overall" in request.query_params:
            conditions = conditions.filter(overall__in=_overalls(request))
        return self.get_paginated_response(rings_json(self.paginate_queryset(conditions) or []))

    @extend_schema(
        request=sent.NewRingSerializer,
        responses={
            201: RingDetailSerializer,
            200: _AGAIN,
            **conflict("Another ring has this id or this place."),
        },
    )
    def post(self, request: Request) -> Response:
        """Adds a ring to a machine, or without one as a spare."""
        require_role_anywhere(request, Role.MANAGER)
        ring, is_new = managing.add(request.data, person(request))
        return _shown(request, ring.pk, 201 if is_new else 200)


class RingDetail(APIView):
    @extend_schema(responses=RingDetailSerializer)
    def get(self, request: Request, pk: UUID) -> Response:
        """One ring, in service or not, with the working behind its verdict."""
        return _shown(request, pk)

    @extend_schema(
        request=sent.RingChangeSerializer, responses={200: RingDetailSerializer, **UNCONFIRMED}
    )
    def patch(self, request: Request, pk: UUID) -> Response:
        """Changes the settings that are named, and judges the ring again. Null clears one."""
        managing.change(_managed(request, pk), request.data, person(request))
        return _shown(request, pk)


class RingFit(APIView):
    @extend_schema(
        request=sent.FitSerializer,
        responses={
            200: RingDetailSerializer,
            **conflict(f"It is fitted, and not as given. Or: {IF_KINDER}"),
        },
    )
    def post(self, request: Request, pk: UUID) -> Response:
        """Fits a spare or a removed ring. It keeps its hours and its wear."""
        managing.fit(_managed(request, pk), request.data, person(request))
        return _shown(request, pk)


class RingRemove(APIView):
    @extend_schema(request=sent.RemoveSerializer, responses=RingDetailSerializer)
    def post(self, request: Request, pk: UUID) -> Response:
        """Takes the ring off its machine. Its history stays."""
        managing.remove(_managed(request, pk), request.data, person(request))
        return _shown(request, pk)


class RingReplace(APIView):
    @extend_schema(
        request=sent.ReplaceSerializer,
        responses={
            201: RingDetailSerializer,
            200: _AGAIN,
            **conflict(f"It is off its machine, and was not replaced as given. Or: {IF_KINDER}"),
        },
    )
    def post(self, request: Request, pk: UUID) -> Response:
        """Fits a `spare` in its place, or a new ring that is like it in all that is not named.

        The answer is the ring that is fitted now.
        """
        new, is_new = managing.replace(_managed(request, pk), request.data, person(request))
        return _shown(request, new.pk, 201 if is_new else 200)


def _is_in_service(request: Request) -> bool:
    wanted = request.query_params.get("in_service", "true").lower()
    if wanted not in ("true", "false"):
        raise invalid("in_service", "Give true or false.")
    return wanted == "true"


def _overalls(request: Request) -> set[str]:
    wanted = {text.strip().lower() for text in request.query_params.getlist("overall")}
    if not wanted.issubset(OVERALLS):
        raise invalid("overall", f"Give one of {', '.join(OVERALLS)}.")
    return wanted


def _managed(request: Request, pk: UUID) -> Ring:
    return get_visible(request, Ring.objects.all(), pk, Role.MANAGER)


def _shown(request: Request, pk: UUID, status: int = 200) -> Response:
    condition = get_visible(request, Condition.objects.select_related(*CONDITION_RELATIONS), pk)
    ring = condition.ring
    more = {
        "serial": ring.serial,
        "cost": None if ring.cost is None else str(ring.cost),
        "currency": ring.currency,
        "settings": ring.description,
        "machine_id": ring.machine_id,
        "is_fitted": ring.is_fitted,
        "in_service": condition.is_active,
        "working": condition.working,
    }
    return Response(rings_json([condition])[0] | more, status)
