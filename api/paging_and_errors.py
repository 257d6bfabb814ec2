"""What all of the REST API shares: paging and the shape of errors."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core import signing
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.defaults import page_not_found
from rest_framework import serializers, views
from rest_framework.exceptions import APIException, ValidationError
from rest_framework.fields import MultipleChoiceField
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import remove_query_param, replace_query_param

from api.managing.confirming import question
from fleet.faults import Fault, InvalidInputError, invalid
from fleet.kinder import UnconfirmedError
from fleet.text import mend_json, mend_text

PAST = "past"
PAGING = ("page", "page_size", PAST, "format")


class Pages(PageNumberPagination):
    """`page` counts rows from the start. `next` names the last row given instead, so that rows
    which come or go meanwhile shift nothing.

    A query must be in ascending order of columns that are never null, and together unique.
    The view of a plain list has `key_of(row)`.
    """

    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 500

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        self.request, size = request, self.get_page_size(request) or self.page_size
        self.signer = signing.Signer(salt=f"paging {type(view).__name__}")
        order = queryset.query.order_by if isinstance(queryset, QuerySet) else ()
        keys = {f"key_{at}": F(str(name)) for at, name in enumerate(order)}
        rows = queryset.annotate(**keys) if keys else queryset
        paginator = self.django_paginator_class(rows, size)
        if PAST in request.query_params:
            self.number, last = self._place(request.query_params[PAST])
            if keys:
                found = list(rows.filter(_beyond(order, last))[: size + 1])
            else:
                places = (at + 1 for at, row in enumerate(rows) if [view.key_of(row)] == last)
                found = rows[next(places, (self.number - 1) * size - 1) :]
            self.count, has_next, found = paginator.count, len(found) > size, found[:size]
        else:
            found = super().paginate_queryset(rows, request, view) or []
            assert self.page is not None
            self.number, self.count = self.page.number, self.page.paginator.count
            has_next = self.page.has_next()
        self.last: list[str] = []
        if has_next and found:
            self.last = [str(getattr(found[-1], key)) for key in keys] or [view.key_of(found[-1])]
        return found

    def _place(self, token: str) -> tuple[int, list[str]]:
        try:
            number, *last = self.signer.unsign_object(token)
        except signing.BadSignature:
            raise invalid(PAST, "Follow `next` as it is given, or start again.") from None
        return number, last

    def get_paginated_response(self, data: Any) -> Response:
        links = {"next": self.get_next_link(), "previous": self.get_previous_link()}
        return Response({"count": self.count, **links, "results": data})

    def get_next_link(self) -> str | None:
        if not self.last:
            return None
        token = self.signer.sign_object([self.number + 1, *self.last])
        return replace_query_param(self._link(self.number + 1), PAST, token)

    def get_previous_link(self) -> str | None:
        return self._link(self.number - 1) if self.number > 1 else None

    def _link(self, number: int) -> str:
        assert self.request is not None
        url = remove_query_param(self.request.build_absolute_uri(), PAST)
        return (
            replace_query_param(url, "page", number)
            if number > 1
            else remove_query_param(url, "page")
        )


def _beyond(order: Sequence[Any], last: Sequence[str]) -> Q:
    beyond = Q(**{f"{order[-1]}__gt": last[-1]})
    for name, value in reversed(list(zip(order[:-1], last[:-1], strict=True))):
        beyond = Q(**{f"{name}__gt": value}) | Q(**{name: value}) & beyond
    return beyond


class Strict(serializers.Serializer[Any]):
    """A misspelt key must not be dropped."""

    ignored: Sequence[str] = ()

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            unknown = [key for key in data if key not in self.fields and key not in self.ignored]
            if unknown:
                message = "This route takes no such key."
                raise InvalidInputError(Fault(key[:60], message) for key in unknown[:20])
        return super().to_internal_value(data)

    @classmethod
    def read(cls, data: Any) -> dict[str, Any]:
        sent = cls(data=data)
        sent.is_valid(raise_exception=True)
        return dict(sent.validated_data)


class Filter(Strict):
    """A query's parameters. Of one that is given twice, only the last would count."""

    ignored = PAGING

    def to_internal_value(self, data: Any) -> Any:
        for name, field in self.fields.items():
            if len(data.getlist(name)) > 1 and not isinstance(field, MultipleChoiceField):
                raise invalid(name, "Give it once.")
        return super().to_internal_value(data)


class Conflict(APIException):
    status_code = 409


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    """Bad input answers 400 with a list of messages for each field."""
    if isinstance(error, UnconfirmedError):
        return Response(question(error), 409)
    if isinstance(error, InvalidInputError):
        fields: dict[str, list[str]] = {}
        for fault in error.faults:
            fields.setdefault(fault.field, []).append(str(fault))
        error = ValidationError(fields)
    response = views.exception_handler(error, context)
    if response is not None:
        response.data = mend_json(response.data)  # a message may quote the input
    return response


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django's `handler404`. A script gets JSON also for an address that no route takes."""
    if request.path_info.startswith("/api/v1/"):
        return JsonResponse({"detail": "There is no such route, or the id is not one."}, status=404)
    return page_not_found(request, exception)


def text_filters(request: Request, lookups: Mapping[str, str]) -> dict[str, str]:
    """The look-ups for those query parameters that were given."""
    given = {name: request.query_params[name] for name in lookups if name in request.query_params}
    for name, text in given.items():
        if mend_text(text) != text:
            raise invalid(name, "It holds a null character, or half of a surrogate pair.")
    return {lookups[name]: text for name, text in given.items()}
