"""`/api/v1/sites/`, and a site by the name that a script gives."""

from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from api.paging_and_errors import Conflict, Filter, Strict
from api.refusals import conflict
from fleet.faults import invalid
from fleet.models import Role, Site, User
from fleet.sites import name_key
from fleet.views.sites import SiteForm, name_faults, save_site, site_values
from fleet.web.access import get_visible, needs_role, person

_TAKEN = "Another site has this name."


def visible_site(user: User, name: str) -> Site:
    """Another's site is answered like one that does not exist."""
    if site := _named(Site.objects.visible_to(user), name):
        return site
    raise invalid("site", f"You have no site named {name!r}. An admin adds sites.")


def site_of(user: User, name: str) -> Site:
    """One that this person manages."""
    site = visible_site(user, name)
    if not user.has_role(Role.MANAGER, site.pk):
        raise needs_role(Role.MANAGER)
    return site


class SiteSerializer(serializers.ModelSerializer[Site]):
    name = serializers.CharField(allow_blank=True)
    role = serializers.SerializerMethodField(help_text="Yours: viewer, crew, manager or admin.")

    class Meta:
        model = Site
        fields = ("id", "name", "time_zone", "owner", "premises", "currency", "role")

    def get_role(self, site: Site) -> str:
        user = person(self.context["request"])
        return max(role for role in Role if user.has_role(role, site.pk)).name.lower()


class SiteChangeSerializer(Strict):
    """The fields of the page's form, which checks them."""

    def get_fields(self) -> dict[str, Any]:
        return {
            name: serializers.CharField(
                required=False, allow_blank=True, allow_null=True, help_text=field.help_text
            )
            for name, field in SiteForm.base_fields.items()
        }


class NewSiteSerializer(SiteChangeSerializer):
    """Without a `time_zone`, such as Europe/Oslo, it has the server's."""

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"name": serializers.CharField()}


class SiteList(ListAPIView[Site]):
    """The sites at which you have a role."""

    serializer_class = SiteSerializer
    queryset = Site.objects.none()

    def get_queryset(self) -> QuerySet[Site]:
        Filter.read(self.request.query_params)
        return Site.objects.visible_to(person(self.request)).order_by("name", "pk")

    @extend_schema(
        request=NewSiteSerializer,
        responses={
            201: SiteSerializer,
            200: OpenApiResponse(SiteSerializer, "It was added already, just as given."),
            **conflict(_TAKEN),
        },
    )
    def post(self, request: Request) -> Response:
        """An admin of every site adds one."""
        if not person(request).has_role(Role.ADMIN, None):
            raise needs_role(Role.ADMIN)
        given, site = NewSiteSerializer.read(request.data), Site()
        form = _form(site, given)
        with transaction.atomic():
            if twin := _named(Site.objects.all(), given["name"]):
                asked = form.cleaned_data | {"currency": form.cleaned_data["currency"].upper()}
                if any(getattr(twin, key) != asked[key] for key in given.keys() - {"name"}):
                    raise Conflict(_TAKEN)
                return _shown(request, twin)
            _save(request, site, form)
        return _shown(request, site, 201)


class SiteDetail(APIView):
    @extend_schema(responses=SiteSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return _shown(request, get_visible(request, Site.objects.all(), pk))

    @extend_schema(
        request=SiteChangeSerializer, responses={200: SiteSerializer, **conflict(_TAKEN)}
    )
    def patch(self, request: Request, pk: int) -> Response:
        """Changes what is named."""
        with transaction.atomic():
            locked = Site.objects.select_for_update(no_key=True)
            site = get_visible(request, locked, pk, Role.MANAGER)
            _save(request, site, _form(site, SiteChangeSerializer.read(request.data)))
        return _shown(request, site)


def _named(sites: QuerySet[Site], name: str) -> Site | None:
    return next((site for site in sites if name_key(site.name) == name_key(name)), None)


def _form(site: Site, given: dict[str, Any]) -> SiteForm:
    form = SiteForm(site_values(site) | {key: value or "" for key, value in given.items()})
    if not form.is_valid():
        raise ValidationError({name: list(map(str, e)) for name, e in form.errors.items()})
    return form


def _save(request: Request, site: Site, form: SiteForm) -> None:
    if any(name_faults(site, form)):
        raise Conflict(_TAKEN)
    try:
        save_site(site, form, person(request))
    except IntegrityError:  # another request took the name meanwhile
        raise Conflict(_TAKEN) from None


def _shown(request: Request, site: Site, status: int = 200) -> Response:
    return Response(SiteSerializer(site, context={"request": request}).data, status)
