"""`/api/v1/findings/` and `/api/v1/tasks/`. Only a record closes either."""

from functools import reduce
from operator import or_
from typing import Any

from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from api.managing.work_filters import ALL, CLOSED, OPEN, FindingFilter, TaskFilter, lookups
from api.paging_and_errors import Strict
from fleet.faults import invalid
from fleet.models import Role, Site, SiteScoped, User
from fleet.models.people import people_at
from fleet.sites import by_local_day
from fleet.web.access import get_visible, person
from planning.findings import decide
from planning.models import Finding, Task
from planning.models.condition import in_state
from planning.schedule.due import STATES


class OfARing(s.Serializer[Any]):
    id = s.IntegerField()
    site = s.CharField(source="site.name", allow_blank=True)
    machine = s.CharField(source="ring.machine.name", allow_blank=True, default="")
    machine_id = s.IntegerField(source="ring.machine_id", allow_null=True)
    ring = s.UUIDField(source="ring_id")
    place = s.CharField(source="ring.place", allow_blank=True)


class NoteSerializer(s.Serializer[Any]):
    at = s.DateTimeField()
    author = s.EmailField(source="author.email")
    text = s.CharField()


class FindingSerializer(OfARing):
    kind = s.CharField()
    title = s.CharField(source="label")
    gravity = s.CharField(help_text="The headline that it gives its ring.")
    summary = s.CharField()
    state = s.SerializerMethodField(help_text="open or closed")
    found_on = s.DateField()
    evidence = s.UUIDField(
        source="evidence_id", allow_null=True, help_text="The record that shows it."
    )
    owner = s.EmailField(source="owner.email", allow_null=True)
    opened_at = s.DateTimeField()
    acknowledged_at = s.DateTimeField(allow_null=True)
    closed_at = s.DateTimeField(allow_null=True)
    closed_by = s.UUIDField(
        source="closed_by_id", allow_null=True, help_text="The record, if one did."
    )
    notes = NoteSerializer(many=True)

    def get_state(self, finding: Finding) -> str:
        return CLOSED if finding.closed_at else OPEN


class TaskSerializer(OfARing):
    task = s.CharField()
    title = s.CharField()
    state = s.ChoiceField(STATES)
    at_hours = s.FloatField(allow_null=True, help_text="A reading of the machine's present meter.")
    by_date = s.DateField(allow_null=True)
    planned_date = s.DateField(source="planned_day", allow_null=True)
    last_done = s.DateField(allow_null=True)
    assignee = s.EmailField(source="assignee.email", allow_null=True)
    source = s.CharField()  # type: ignore[assignment]


class DecisionSerializer(Strict):
    owner = s.CharField(
        required=False, allow_null=True, max_length=254, help_text="An email address."
    )
    note = s.CharField(
        required=False, max_length=5000, help_text="A decision. It changes no status."
    )


class AssignmentSerializer(Strict):
    assignee = s.CharField(
        required=False, allow_null=True, max_length=254, help_text="An email address."
    )


def _findings() -> SiteScoped[Finding]:
    findings = Finding.objects.filter(ring__removed_at=None)
    return findings.select_related("site", "owner", "ring__machine").prefetch_related(
        "notes__author"
    )


def _tasks() -> SiteScoped[Task]:
    return Task.objects.select_related("site", "assignee", "ring__machine")


class FindingList(GenericAPIView[Finding]):
    serializer_class = FindingSerializer

    @extend_schema(
        operation_id="findings_list",
        parameters=[FindingFilter],
        responses=FindingSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """The open findings, unless `state` says otherwise, in the order that they were opened."""
        wanted, user = FindingFilter.read(request.query_params), person(request)
        findings = _findings().visible_to(user).filter(**lookups(wanted, user))
        if wanted["state"] != ALL:
            findings = findings.filter(closed_at__isnull=wanted["state"] == OPEN)
        page = self.paginate_queryset(findings.order_by("pk"))
        return self.get_paginated_response(FindingSerializer(page, many=True).data)


class FindingDetail(APIView):
    @extend_schema(responses=FindingSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(FindingSerializer(get_visible(request, _findings(), pk)).data)

    @extend_schema(request=DecisionSerializer, responses=FindingSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Names its owner or adds a note, and acknowledges it, so that it is not escalated."""
        with transaction.atomic():
            locked = _findings().select_for_update(no_key=True, of=["self"])
            finding, user = get_visible(request, locked, pk, Role.MANAGER), person(request)
            given, owner = DecisionSerializer.read(request.data), finding.owner
            if not given:
                raise invalid("non_field_errors", "Give its `owner`, or a `note`.")
            if "owner" in given:
                owner = _worker("owner", given["owner"], finding.site)
            note, last = given.get("note", ""), finding.notes.last()
            is_repeat = last is not None and (last.author, last.text) == (user, note)
            decide(finding, owner, "" if is_repeat else note, user)
        return self.get(request, pk)


class TaskList(GenericAPIView[Task]):
    serializer_class = TaskSerializer

    @extend_schema(
        operation_id="tasks_list", parameters=[TaskFilter], responses=TaskSerializer(many=True)
    )
    def get(self, request: Request) -> Response:
        """Each ring's next task of each kind. Once done, it falls due again under its id."""
        wanted, user = TaskFilter.read(request.query_params), person(request)
        tasks = _tasks().visible_to(user).filter(**lookups(wanted, user))
        if states := wanted.get("state"):
            sites = Site.objects.visible_to(user)
            tasks = tasks.filter(
                by_local_day(
                    sites, lambda today: reduce(or_, (in_state(state, today) for state in states))
                )
            )
        page = self.paginate_queryset(tasks.order_by("pk"))
        return self.get_paginated_response(TaskSerializer(page, many=True).data)


class TaskDetail(APIView):
    @extend_schema(responses=TaskSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(TaskSerializer(get_visible(request, _tasks(), pk)).data)

    @extend_schema(request=AssignmentSerializer, responses=TaskSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Gives it to one of the site's crew, or with null to nobody."""
        task = get_visible(request, _tasks(), pk, Role.MANAGER)
        given = AssignmentSerializer.read(request.data)
        if "assignee" in given:
            assignee = _worker("assignee", given["assignee"], task.site)
            Task.objects.filter(pk=pk).update(assignee=assignee)
        return self.get(request, pk)


def _worker(field: str, email: str | None, site: Site) -> User | None:
    if email is None:
        return None
    if found := people_at(site.pk, Role.CREW).filter(email=email.lower()).first():
        return found
    raise invalid(field, f"Nobody with this address is crew or a manager at {site}.")
