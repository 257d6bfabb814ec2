"""`/api/v1/models/` and `machine-types/`: the catalogue, and the own ones that a person may see."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from api.catalogue_serializers import (
    MachineTypeSerializer,
    RingModelDetailSerializer,
    RingModelSerializer,
)
from api.paging_and_errors import Filter
from catalog.ring_models.lookup import near_models
from catalog.spec import MAKERS, Design, Gear
from fleet.models.site import MAX_NAME
from fleet.sites import name_key
from fleet.web.access import person
from reports.catalogue.entries import Entry, makers_entry, own_entry, own_models_named
from reports.catalogue.machine_search import TypeEntry, search_types
from reports.catalogue.search import SearchForm, search

_SEARCH = [
    OpenApiParameter("q", str, description="Part of a designation, or a maker, series or design."),
    OpenApiParameter("maker", str, enum=MAKERS),
    OpenApiParameter("design", str, enum=[design.value for design in Design]),
    OpenApiParameter("gear", str, enum=[gear.value for gear in Gear]),
    OpenApiParameter("track_from", str, description="With its unit, as `900 mm`."),
    OpenApiParameter("track_to", str, description="With its unit, as `48 in`."),
]
_SITE = OpenApiParameter("site", str, description="Leaves out the own models of other sites.")


class ModelList(GenericAPIView[Any]):
    """Own models, then the makers' product tables."""

    serializer_class = RingModelSerializer

    def key_of(self, entry: Entry) -> str:
        return f"{entry.own.pk if entry.own else entry.origin} {entry.spec.model}"

    @extend_schema(
        operation_id="models_list", parameters=_SEARCH, responses=RingModelSerializer(many=True)
    )
    def get(self, request: Request) -> Response:
        form = SearchForm(request.query_params)
        if not form.is_valid():
            raise ValidationError({name: list(map(str, e)) for name, e in form.errors.items()})
        page = self.paginate_queryset(search(person(request), form.cleaned_data))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


class ModelDetail(GenericAPIView[Any]):
    """What a new ring of this name gets: an own model, else the maker's, in any spelling."""

    serializer_class = RingModelDetailSerializer

    @extend_schema(parameters=[_SITE])
    def get(self, request: Request, name: str) -> Response:
        own = own_models_named(person(request), name)
        if (site := request.query_params.get("site")) is not None:
            own = [m for m in own if m.site is None or name_key(m.site.name) == name_key(site)]
        entry = own_entry(own[0]) if own else makers_entry(name)
        if entry is None:
            near = near_models(name)
            raise NotFound(
                "No such model." + (f" Did you mean {' or '.join(near)}?" if near else "")
            )
        return Response(self.get_serializer(entry).data)


class TypeFilter(Filter):
    q = serializers.CharField(
        default="", allow_blank=True, max_length=MAX_NAME, help_text="Part of a make or model."
    )


class TypeList(GenericAPIView[Any]):
    """The machine types that bring a ring and a limit: your own, then the shipped ones."""

    serializer_class = MachineTypeSerializer

    def key_of(self, entry: TypeEntry) -> str:
        return str(entry.own.pk) if entry.own else entry.name

    @extend_schema(
        operation_id="machine_types_list",
        parameters=[TypeFilter],
        responses=MachineTypeSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        found = search_types(person(request), TypeFilter.read(request.query_params)["q"])
        page = self.paginate_queryset(found)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)
