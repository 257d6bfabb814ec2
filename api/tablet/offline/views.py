"""`/api/v1/tablet/`: who is signed in, and their rings a page at a time."""

from typing import Any

from django.db.models import Count
from django.middleware.csrf import get_token
from django.utils import timezone
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from api.tablet.offline.commissioning import exact
from api.tablet.offline.snapshot import snapshot, to_work_on
from fleet.models import Installation, Role, Site
from fleet.policy import Policy
from fleet.web.access import person
from planning.judging.ring_json import Json
from planning.rebuilding.on_the_spot import judge_first

RINGS_A_PAGE = 200

_POLICY = ("watch_percent", "plan_percent", "suspect_fall_percent")
_EXACT_POLICY = ("gauge_scatter_mm", "iron_limit_ppm", "water_limit_percent")
_NOT_KEPT = {"Cache-Control": "no-store"}


def _objects() -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField())


class TabletSession(APIView):
    @extend_schema(
        responses=inline_serializer(
            "TabletSession",
            {
                "user": serializers.DictField(),
                "csrf": serializers.CharField(),
                "now": serializers.DateTimeField(),
                "restore": serializers.CharField(help_text="Changes when a backup is restored."),
                "sites": _objects(),
            },
        )
    )
    def get(self, request: Request) -> Response:
        """For the tablet app, and changes with it: the person and the sites they record at."""
        user = person(request)
        counts = dict(to_work_on(user).values_list("site").annotate(Count("ring")))
        sites = Site.objects.visible_to(user, Role.CREW)
        session = {
            "user": {"email": user.email, "name": str(user), "units": user.units},
            "csrf": get_token(request._request),
            "now": timezone.now(),
            "restore": Installation.objects.values_list("restore_id", flat=True).first() or "",
            "sites": [_site(site) | {"rings": counts.get(site.pk, 0)} for site in sites],
        }
        return Response(session, headers=_NOT_KEPT)


class SnapshotFilter(serializers.Serializer[Any]):
    site = serializers.IntegerField(required=False, min_value=1, max_value=2**53)
    ring = serializers.UUIDField(required=False)
    after = serializers.UUIDField(required=False, help_text="The `after` of the page before.")


class TabletRings(APIView):
    @extend_schema(
        parameters=[SnapshotFilter],
        responses=inline_serializer(
            "TabletRings", {"rings": _objects(), "after": serializers.UUIDField(allow_null=True)}
        ),
    )
    def get(self, request: Request) -> Response:
        """For the tablet app, and changes with it: rings with their limits, bases and tasks."""
        wanted = SnapshotFilter(data=request.query_params)
        wanted.is_valid(raise_exception=True)
        lookups = {"site": "site", "ring": "ring", "after": "ring__gt"}
        filters = {lookups[name]: value for name, value in wanted.validated_data.items()}
        conditions = to_work_on(person(request)).filter(**filters)
        judge_first(conditions, RINGS_A_PAGE)  # offline, a ring is no use without its baseline
        rings = snapshot(conditions, RINGS_A_PAGE)
        after = rings[-1]["id"] if len(rings) == RINGS_A_PAGE else None
        return Response({"rings": rings, "after": after}, headers=_NOT_KEPT)


def policy_json(policy: Policy) -> Json:
    figures = {name: exact(getattr(policy, name)) for name in _EXACT_POLICY}
    return {name: getattr(policy, name) for name in _POLICY} | figures


def _site(site: Site) -> Json:
    policy = policy_json(site.policy)
    return {"id": site.pk, "name": str(site), "time_zone": site.time_zone, "policy": policy}
