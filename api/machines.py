"""`/api/v1/machines/`: listing, adding, changing and moving machines."""

from typing import Any

from django.db import transaction
from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import (
    OpenApiParameter,
    OpenApiResponse,
    extend_schema,
    extend_schema_view,
)
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from api.managing.confirming import UNCONFIRMED, confirm_field
from api.managing.sites import site_of
from api.paging_and_errors import Strict, text_filters
from fleet.faults import invalid
from fleet.kinder import CONFIRM, deliberately
from fleet.machine_types.particulars import MAX_PARTICULAR
from fleet.machines import change_machine
from fleet.models import Machine, Ring, Role
from fleet.models.site import MAX_NAME
from fleet.rings.description import MAX_TEXT
from fleet.sites import name_key
from fleet.web.access import get_visible, person, require_role_anywhere
from inspections import kinds
from inspections.adding.machines import Batch, NameTakenError, NewMachine, add_machines
from planning.mending.moving_sites import move_machine

_FILTERS = {"site": "site__name", "name": "name"}
_OWN = ("serial", "year", "safe_working_load", "description")


def _text(longest: int = MAX_PARTICULAR, help_text: str = "") -> serializers.CharField:
    return serializers.CharField(
        max_length=longest, required=False, allow_blank=True, allow_null=True, help_text=help_text
    )


class MachineSerializer(serializers.ModelSerializer[Machine]):
    site = serializers.CharField(source="site.name", allow_blank=True)
    rings = serializers.SerializerMethodField(help_text="The ids of its fitted rings.")

    class Meta:
        model = Machine
        fields = ("id", "site", "name", "make", "model", "manual", *_OWN, "retired_on", "rings")

    def get_rings(self, machine: Machine) -> list[str]:
        return [str(ring.pk) for ring in vars(machine)["fitted"]]


class NewMachineSerializer(Strict):
    site = serializers.CharField(max_length=MAX_NAME, allow_blank=True, help_text="Its name.")
    name = serializers.CharField(max_length=MAX_NAME)
    make = _text()
    model = _text(help_text="The machine's. A known type gets its ring.")
    serial = _text()
    year = serializers.IntegerField(required=False, allow_null=True)
    safe_working_load = _text()
    description = _text(MAX_TEXT)
    hours = serializers.DecimalField(
        10, 2, required=False, allow_null=True, help_text="Its hour meter today."
    )
    original_ring = serializers.BooleanField(
        default=False, help_text="The ring's hours are the machine's."
    )
    ring_model = _text(MAX_NAME, "Gives a machine of any type its ring.")
    last_greased = serializers.DateField(required=False, allow_null=True)
    last_checked = serializers.DateField(required=False, allow_null=True, help_text="Its bolts.")
    last_measured = serializers.DateField(required=False, allow_null=True)


class MachineChangeSerializer(Strict):
    site = _text(MAX_NAME, "Only its present one: `move/` moves it.")
    name = serializers.CharField(max_length=MAX_NAME, required=False)
    make = _text()
    model = _text(help_text="A known type brings its manual's limit.")
    manual = _text(help_text="Confirms one of its type's `manuals`.")
    serial = _text()
    year = serializers.IntegerField(required=False, allow_null=True)
    safe_working_load = _text()
    description = _text(MAX_TEXT)
    retired_on = serializers.DateField(
        required=False, allow_null=True, help_text="Null brings it back."
    )
    confirm = confirm_field()


class MoveSerializer(Strict):
    site = serializers.CharField(max_length=MAX_NAME, allow_blank=True, help_text="Its name.")
    reason = serializers.CharField(max_length=1000, help_text="For the audit log.")
    keep_intervals = serializers.BooleanField(
        default=True, help_text="Keep the old site's own tasks and shorter intervals."
    )
    confirm = confirm_field()


class MovedSerializer(MachineSerializer):
    changes = serializers.ListField(child=serializers.CharField(), help_text="What the move did.")

    class Meta(MachineSerializer.Meta):
        fields = (*MachineSerializer.Meta.fields, "changes")  # type: ignore[assignment]


@extend_schema_view(get=extend_schema(parameters=[OpenApiParameter(n, str) for n in _FILTERS]))
class MachineList(ListAPIView[Machine]):
    """The machines at your sites, retired ones too."""

    serializer_class = MachineSerializer
    queryset = Machine.objects.none()

    def get_queryset(self) -> QuerySet[Machine]:
        machines = _visible(self.request).filter(**text_filters(self.request, _FILTERS))
        return machines.order_by("site__name", "name", "pk")

    @extend_schema(
        request=NewMachineSerializer,
        responses={
            201: MachineSerializer,
            200: OpenApiResponse(MachineSerializer, "It was added already, just as given."),
            409: OpenApiResponse(description="Another machine at the site has this name."),
        },
    )
    def post(self, request: Request) -> Response:
        """Adds a machine that is in use. One of no known type, and no `ring_model`, has no ring."""
        require_role_anywhere(request, Role.MANAGER)
        sent = NewMachineSerializer.read(request.data)
        given = {key: value for key, value in sent.items() if value is not None}
        site = site_of(person(request), given["site"])
        make, model, ring_model = (given.get(key, "") for key in ("make", "model", "ring_model"))
        batch = Batch(site, make, model, ring_model, given["original_ring"])
        days = {what: given[f"last_{what}"] for what in kinds.LAST_DONE if f"last_{what}" in given}
        own = {key: str(given[key]) for key in _OWN if key in given}
        new = NewMachine(given["name"], given.get("hours"), last_done=days, **own)
        try:
            [(machine, is_new)] = add_machines(batch, [new], person(request))
        except NameTakenError as error:
            return Response({"detail": error.faults[0].message}, 409)
        return Response(_shown(request, machine.pk), 201 if is_new else 200)


class MachineDetail(APIView):
    @extend_schema(responses=MachineSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(_shown(request, pk))

    @extend_schema(
        request=MachineChangeSerializer, responses={200: MachineSerializer, **UNCONFIRMED}
    )
    def patch(self, request: Request, pk: int) -> Response:
        """Changes what is named, and judges its rings again. `retired_on` retires it."""
        with transaction.atomic():
            machine, user = _locked(request, pk), person(request)
            given = MachineChangeSerializer.read(request.data)
            confirmed = given.pop(CONFIRM, None)
            if "site" in given and name_key(given.pop("site") or "") != name_key(machine.site.name):
                raise invalid("site", f"Move it with POST machines/{pk}/move/, and a reason.")
            texts = {k: "" if v is None else str(v) for k, v in given.items() if k != "retired_on"}
            with deliberately(user, confirmed):
                change_machine(machine, given | texts, user)
        return Response(_shown(request, pk))


class MachineMove(APIView):
    @extend_schema(request=MoveSerializer, responses={200: MovedSerializer, **UNCONFIRMED})
    def post(self, request: Request, pk: int) -> Response:
        """Moves it to another site that you manage, with its rings and their history."""
        with transaction.atomic():
            machine, user = _locked(request, pk), person(request)
            given = MoveSerializer.read(request.data)
            site = site_of(user, given.pop("site"))
            with deliberately(user, given.pop(CONFIRM, None)):
                is_there = site == machine.site
                changes = [] if is_there else move_machine(machine, site, user=user, **given)
        return Response(_shown(request, pk) | {"changes": changes})


def _visible(request: Request) -> QuerySet[Machine]:
    fitted = Ring.objects.filter(is_fitted=True).only("machine").order_by("place")
    machines = Machine.objects.visible_to(person(request)).select_related("site")
    return machines.prefetch_related(Prefetch("rings", fitted, to_attr="fitted"))


def _shown(request: Request, pk: int) -> dict[str, Any]:
    return dict(MachineSerializer(get_object_or_404(_visible(request), pk=pk)).data)


def _locked(request: Request, pk: int) -> Machine:
    """So that two changes at once do not undo each other."""
    return get_visible(request, Machine.objects.select_for_update(no_key=True), pk, Role.MANAGER)
