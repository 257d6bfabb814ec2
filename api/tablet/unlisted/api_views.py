"""`/api/v1/tablet/types/` and `/api/v1/tablet/unlisted/`."""

from typing import Any

from drf_spectacular.utils import OpenApiResponse, extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from api.record_serializers import MendedText
from api.tablet.unlisted.blank_rings import blank_ring, types_for
from api.tablet.unlisted.bringing import bring
from fleet.faults import invalid
from fleet.models import Site
from fleet.web.access import person
from inspections.recording import ConflictError

_BROUGHT = inline_serializer("BroughtMachine", {"id": serializers.UUIDField()})


class TabletTypes(APIView):
    @extend_schema(
        responses=inline_serializer(
            "TabletTypes",
            {
                "types": serializers.ListField(child=serializers.DictField()),
                "unknown": serializers.DictField(),
            },
        )
    )
    def get(self, request: Request) -> Response:
        """For the tablet app, and changes with it: each machine type's ring before any record."""
        answer = {"types": types_for(person(request)), "unknown": blank_ring({})}
        return Response(answer, headers={"Cache-Control": "no-store"})


class UnlistedSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(help_text="Of its ring, made by the client.")
    site = serializers.IntegerField(min_value=1, max_value=2**53)
    name = MendedText(max_length=1000, allow_blank=True)
    type = MendedText(max_length=1000, default="", allow_blank=True, help_text="Make and model.")
    place = MendedText(max_length=1000, default="", allow_blank=True, help_text="Of the ring.")


class Unlisted(APIView):
    @extend_schema(
        request=UnlistedSerializer,
        responses={
            201: _BROUGHT,
            200: _BROUGHT,
            400: OpenApiResponse(description="Bad input: a list of messages for each field."),
            403: OpenApiResponse(description="The role does not allow it."),
            409: OpenApiResponse(description="The id is stored with other content."),
        },
    )
    def post(self, request: Request) -> Response:
        """Adds a machine that crew did not find listed, with one ring, for a manager to adopt."""
        sent = UnlistedSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        given, user = sent.validated_data, person(request)
        site = Site.objects.visible_to(user).filter(pk=given["site"]).first()
        if site is None:
            raise invalid("site", "You have no role at this machine's site.")
        try:
            is_new = bring(given["id"], site, given["name"], given["type"], given["place"], user)
        except ConflictError as error:
            return Response({"detail": str(error)}, 409)
        return Response({"id": given["id"]}, 201 if is_new else 200)
