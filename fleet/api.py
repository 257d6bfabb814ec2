"""What all of the REST API shares: paging and the shape of errors."""

from collections.abc import Mapping
from typing import Any

from rest_framework import views
from rest_framework.exceptions import ValidationError
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.faults import InvalidInputError, invalid


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 500


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    """Bad input answers 400 with a list of messages for each field."""
    if isinstance(error, InvalidInputError):
        fields: dict[str, list[str]] = {}
        for fault in error.faults:
            fields.setdefault(fault.field, []).append(str(fault))
        error = ValidationError(fields)
    return views.exception_handler(error, context)


def text_filters(request: Request, lookups: Mapping[str, str]) -> dict[str, str]:
    """The look-ups for those query parameters that were given."""
    given = {name: request.query_params[name] for name in lookups if name in request.query_params}
    for name, text in given.items():
        if "\0" in text:
            raise invalid(name, "It holds a null character.")
    return {lookups[name]: text for name, text in given.items()}
