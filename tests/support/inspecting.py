"""Issuing inspection records, and storing a visit's pictures, for the tests of the PDFs."""

from io import BytesIO
from uuid import uuid4

from django.core.files.base import ContentFile
from django.urls import reverse
from PIL import Image

from fleet.signals import announce_change
from inspections.models import Attachment
from tests.support import build
from tests.support.accounts import client_of
from tests.support.pdf import text_of


def page_url(ring, day):
    return reverse("inspection", args=[ring.pk, day])


def issued_pdf(user, ring, day):
    response = client_of(user).post(page_url(ring, day), follow=True)
    assert response["Content-Type"] == "application/pdf"
    return response.content


def issued_text(user, ring, day):
    return text_of(issued_pdf(user, ring, day))


def report_text(user, name, *args, **query):
    response = client_of(user).get(reverse(name, args=args), query)
    assert response["Content-Type"] == "application/pdf"
    return text_of(response)


def correct(old, readings=None, reason="Misread", **changes):
    fields = {"on": old.date, "hours": old.hours, "unit": old.unit, "visit": old.visit} | changes
    readings = dict(old.readings) | (readings or {})
    return build.record(
        old.ring, old.kind, readings=readings, replaces=old, reason=reason, **fields
    )


def describe(ring, **settings):
    ring.description |= settings
    ring.save()
    announce_change([ring.pk])


def in_inches(user):
    user.units = "inch"
    user.save()
    return user


def attach(ring, visit, kind="photo", colour="red"):
    file = BytesIO()
    Image.new("RGB", (120, 80), colour).save(file, "PNG")
    content = ContentFile(file.getvalue(), name=f"{uuid4()}.png")
    return Attachment.objects.create(id=uuid4(), ring=ring, visit=visit, kind=kind, file=content)
