"""`/api/v1/records/`: append-only, and safe to send twice."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from api import arrivals
from api.misspelt import ignored_keys
from api.paging_and_errors import PAST, Conflict, Pages
from api.record_serializers import NewRecordSerializer, RecordSerializer, VoidSerializer
from api.refusals import conflict
from api.ring_schema import StoredRecordSerializer
from api.rings import stored_ring_json
from fleet.faults import invalid
from fleet.merged import standing_for
from fleet.web.access import get_visible, person
from inspections import kinds
from inspections.models import Record
from inspections.recording import ConflictError, record, void

_ID_TAKEN = conflict("The id is stored with other content, or the record was replaced already.")
# One for all requests: building its fields takes longer than judging a ring.
_AS_JSON = RecordSerializer()


class RecordFilter(serializers.Serializer[Any]):
    ring = serializers.UUIDField(required=False)
    machine = serializers.IntegerField(required=False, min_value=1, max_value=2**53)
    visit = serializers.UUIDField(required=False)
    kind = serializers.ChoiceField(list(kinds.LABELS), required=False)
    after = serializers.CharField(
        required=False,
        max_length=100,
        help_text="Gives records in order of arrival: `0` to start, then the last `cursor`.",
    )


class RecordPages(Pages):
    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        page = super().get_paginated_response_schema(schema)
        page["properties"]["count"]["description"] = "Not with `after`."
        page["properties"]["cursor"] = {"type": "string", "description": "Only with `after`."}
        page["properties"]["restarted"] = {
            "type": "boolean",
            "description": "Only with `after`. True: what you may see has changed, so this page "
            "starts from the first record again.",
        }
        return page | {"required": ["next", "results"]}


class RecordList(GenericAPIView[Record]):
    serializer_class = RecordSerializer
    pagination_class = RecordPages

    @extend_schema(
        operation_id="records_list",
        parameters=[RecordFilter],
        responses=RecordSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """Every record, corrections and voidings too: by the day of the work, or by arrival."""
        wanted = RecordFilter(data=request.query_params)
        wanted.is_valid(raise_exception=True)
        filters = dict(wanted.validated_data)
        cursor = filters.pop("after", "")
        records = Record.objects.visible_to(person(request)).filter(**filters)
        records = records.select_related("author", "replaced_by")
        if "after" in request.query_params:
            return _arrived(request, records, cursor)
        page = self.paginate_queryset(records.order_by("date", "received_at", "pk"))
        return self.get_paginated_response(RecordSerializer(page, many=True).data)

    @extend_schema(
        request=NewRecordSerializer,
        responses={201: StoredRecordSerializer, 200: StoredRecordSerializer, **_ID_TAKEN},
    )
    def post(self, request: Request) -> Response:
        """Stores a record: 201, or 200 if the same id and content is stored already."""
        given = NewRecordSerializer(data=request.data)
        ignored = ignored_keys(request, given)
        given.is_valid(raise_exception=True)
        user = person(request)
        try:
            stored, is_new = record(given.draft(user), user)
        except ConflictError as error:
            raise Conflict(str(error)) from None
        code = status.HTTP_201_CREATED if is_new else status.HTTP_200_OK
        return _with_verdict(stored, code, ignored)


class RecordDetail(APIView):
    @extend_schema(responses=RecordSerializer)
    def get(self, request: Request, pk: UUID) -> Response:
        return Response(RecordSerializer(get_visible(request, Record.objects.all(), pk)).data)


class RecordVoid(APIView):
    @extend_schema(request=VoidSerializer, responses={201: StoredRecordSerializer, **_ID_TAKEN})
    def post(self, request: Request, pk: UUID) -> Response:
        """A manager takes a record out of every verdict. The history keeps it."""
        old = get_visible(request, Record.objects.all(), pk)
        given = VoidSerializer(data=request.data)
        ignored = ignored_keys(request, given)
        given.is_valid(raise_exception=True)
        try:
            voiding = void(old, user=person(request), **given.validated_data)
        except ConflictError as error:
            raise Conflict(str(error)) from None
        return _with_verdict(voiding, status.HTTP_201_CREATED, ignored)


def _arrived(request: Request, records: QuerySet[Record], cursor: str) -> Response:
    if request.query_params.keys() & {"page", PAST}:
        raise invalid("page", "With `after`, the cursor says where the page starts.")
    size = Pages().get_page_size(request) or Pages.page_size
    page = arrivals.page_after(cursor, records, size, person(request))
    onward = replace_query_param(request.build_absolute_uri(), "after", page.cursor)
    return Response(
        {
            "cursor": page.cursor,
            "restarted": page.is_restart,
            "next": onward if page.has_more else None,
            "results": RecordSerializer(page.records, many=True).data,
        }
    )


def _with_verdict(stored: Record, status_code: int, ignored: list[str]) -> Response:
    verdict = None
    if stored.ring is not None and not (ring := standing_for(stored.ring)).removed_at:
        verdict = stored_ring_json(ring.pk)
    more = {"verdict": verdict, "ignored_keys": ignored}
    return Response({**_AS_JSON.to_representation(stored), **more}, status_code)
