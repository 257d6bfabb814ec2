"""What the product is compared with, behind the same server, middleware and sign-in."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import include, path
from rest_framework import serializers
from rest_framework.generics import CreateAPIView

from inspections.models import Record


class BareRecord(serializers.ModelSerializer[Record]):
    readings = serializers.JSONField()

    class Meta:
        model = Record
        fields = ("id", "ring", "kind", "date", "hours", "unit", "readings")


def empty_page(request: HttpRequest) -> HttpResponse:
    return render(request, "base.html")


urlpatterns = [
    path("empty/", empty_page),
    path("bare/", CreateAPIView.as_view(serializer_class=BareRecord)),
    path("", include("slewlog.urls")),
]
