"""`/api/v1/attachments/` and `/api/v1/records/<id>/amend/`."""

from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers, status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from api.record_serializers import NewRecordSerializer, RecordSerializer, author_at
from api.tablet.amending import amend
from api.tablet.attaching import attach
from api.tablet.pictures import THUMBNAIL_SIDE_PX, as_jpeg
from fleet.faults import invalid
from fleet.merged import to_record_on
from fleet.models import Ring, Role
from fleet.web.access import get_visible, person
from inspections.models import Attachment, Record
from inspections.recording import ConflictError
from reports.pdf.kit.page import pdf_response

MAX_UPLOAD_MEGABYTES = 20
_REFUSALS = {
    400: OpenApiResponse(description="Bad input: a list of messages for each field."),
    403: OpenApiResponse(description="The role does not allow it."),
    409: OpenApiResponse(description="The id is stored with other content."),
}


class NewAttachmentSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(help_text="Made by the client, so that sending twice is safe.")
    ring = serializers.UUIDField()
    visit = serializers.UUIDField(help_text="As in the records of the same visit.")
    kind = serializers.ChoiceField(Attachment.Kind.choices)
    author = serializers.CharField(default="", allow_blank=True, max_length=254)
    file = serializers.FileField(help_text="JPEG, PNG, WebP or HEIC.")


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    url = serializers.CharField(source="get_absolute_url")
    kind = serializers.ChoiceField(Attachment.Kind.choices)
    ring = serializers.UUIDField(source="ring_id")
    visit = serializers.UUIDField()

    class Meta:
        model = Attachment
        fields = ("id", "ring", "visit", "kind", "received_at", "url")


class AttachmentList(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        request=NewAttachmentSerializer,
        responses={
            201: AttachmentSerializer,
            200: AttachmentSerializer,
            413: OpenApiResponse(description=f"The request is over {MAX_UPLOAD_MEGABYTES} MB."),
            **_REFUSALS,
        },
    )
    def post(self, request: Request) -> Response:
        """Stores a photo or a signature: 201, or 200 if it is stored already."""
        given = NewAttachmentSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        values, user = dict(given.validated_data), person(request)
        named = Ring.everything.visible_to(user).filter(pk=values["ring"]).first()
        if named is None:
            raise invalid("ring", "There is none with this id at your sites.")
        ring = get_visible(request, Ring.objects.all(), to_record_on(named).pk, Role.CREW)
        values["ring"] = ring
        values["author"] = author_at(values["author"], ring.site_id, user) or user
        upload = values.pop("file").read()
        try:
            stored, is_new = attach(Attachment(**values), upload)
        except ConflictError as error:
            return _conflict(error)
        return _stored(AttachmentSerializer(stored).data, is_new)


class AttachmentFile(APIView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """A client may ask for images alone; errors are JSON all the same."""
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(
        parameters=[OpenApiParameter("size", str, enum=["small"])],
        responses={
            (200, "image/jpeg"): OpenApiTypes.BINARY,
            (200, "image/png"): bytes,
            (200, "application/pdf"): bytes,
        },
    )
    def get(self, request: Request, pk: UUID) -> HttpResponse:
        """The picture or document, for those who may see what it is attached to."""
        attachment = get_visible(request, Attachment.objects.filter(withdrawn_at=None), pk)
        is_photo = attachment.kind != Attachment.Kind.SIGNATURE and not attachment.is_pdf
        is_small = is_photo and request.query_params.get("size") == "small"
        try:
            with attachment.file.open("rb") as file:
                content = as_jpeg(file, THUMBNAIL_SIDE_PX) if is_small else file.read()
        except FileNotFoundError:
            raise Http404("The file is missing from the data folder.") from None
        if attachment.is_pdf:
            # Saved and never shown here, since a PDF can carry scripts.
            return pdf_response(content, attachment.title, as_attachment=True)
        return HttpResponse(
            content,
            content_type="image/jpeg" if is_photo else "image/png",
            headers={"Cache-Control": "private, no-store"},  # tablets are shared
        )


class RecordAmend(APIView):
    @extend_schema(
        request=NewRecordSerializer,
        responses={201: RecordSerializer, 200: RecordSerializer, **_REFUSALS},
    )
    def post(self, request: Request, pk: UUID) -> Response:
        """Takes an edited record under a new id.

        From a manager it is a correction. From crew it is stored as a note that asks a manager
        for the correction, and the first version counts until then.
        """
        first = get_visible(request, Record.objects.all(), pk, Role.CREW)
        given = NewRecordSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        try:
            stored, is_new = amend(first, given.draft(person(request)), person(request))
        except ConflictError as error:
            return _conflict(error)
        return _stored(RecordSerializer(stored).data, is_new)


def _stored(data: Any, is_new: bool) -> Response:
    return Response(data, status.HTTP_201_CREATED if is_new else status.HTTP_200_OK)


def _conflict(error: ConflictError) -> Response:
    return Response({"detail": str(error)}, status.HTTP_409_CONFLICT)
