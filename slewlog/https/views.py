"""Connecting a tablet, and sending what it still holds for an old address."""

from typing import Any
from urllib.parse import urlsplit

import segno
from cryptography.hazmat.primitives.serialization import Encoding
from csp.decorators import csp_update
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_safe

from fleet.models import Role
from fleet.web.access import require_role_anywhere
from fleet.web.hosts import is_loopback
from fleet.web.links import shown_url
from slewlog.config.address import OWN_AUTHORITY, plain_url
from slewlog.config.home import shared_folder
from slewlog.config.served import last_served
from slewlog.https import authority
from slewlog.https.plain import secure_origin
from slewlog.https.whereabouts import NO_NETWORK


@login_not_required
@require_safe
@csp_update({"connect-src": ["'self'", "https:"]})  # over plain HTTP it tries the secure address
def connect(request: HttpRequest) -> HttpResponse:
    """Open to all, since a tablet comes here before it can sign in."""
    address, served = shown_url(request, "connect"), last_served(settings.SLEWLOG_HOME)
    context: dict[str, Any] = {
        "title": "Connect a tablet",
        "has_https": address.startswith("https:") or bool(settings.SLEWLOG_OWN_TLS),
        "has_own_tls": bool(settings.SLEWLOG_OWN_TLS),
        "is_loopback": is_loopback(urlsplit(address).hostname or ""),
        "earlier": list(served.earlier),
        "no_network": NO_NETWORK if served.trouble == NO_NETWORK else "",
    }
    if settings.SLEWLOG_OWN_TLS == OWN_AUTHORITY:
        certificate = authority.published(shared_folder())
        context["authority"] = certificate.subject.rfc4514_string().removeprefix("CN=")
        context["fingerprint"] = authority.fingerprint(certificate)
        address = plain_url(address)  # the tablet does not trust the server yet
    if settings.SLEWLOG_OWN_TLS and not request.is_secure():
        context["secure_origin"] = secure_origin(request)
        wanted = request.GET.get("next", "")
        if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None):
            context["onward"] = context["secure_origin"] + wanted
    code = segno.make(address, error="m").svg_data_uri(scale=6, light="#fff")
    context |= {"address": address, "code": code, "app_path": reverse("tablet")}
    return render(request, "slewlog/https/connect.html", context)


@login_not_required
@require_safe
def authority_file(request: HttpRequest) -> HttpResponse:
    """By this type, and not as an attachment, Safari offers it as a profile."""
    if settings.SLEWLOG_OWN_TLS != OWN_AUTHORITY:
        raise Http404
    content = authority.published(shared_folder()).public_bytes(Encoding.PEM)
    # Android takes an authority only from its settings, so there it must be a plain download.
    if "save" in request.GET:
        saved = {"Content-Disposition": 'attachment; filename="slewlog-authority.crt"'}
        return HttpResponse(content, content_type="application/octet-stream", headers=saved)
    return HttpResponse(content, content_type="application/x-x509-ca-cert")


@require_safe
def send_copy(request: HttpRequest) -> HttpResponse:
    """Its script sends the file's items through the API, as the tablet would have."""
    require_role_anywhere(request, Role.CREW)
    api = reverse("api-records").removesuffix("records/")
    context = {"title": "Send a tablet's copy", "api": api}
    return render(request, "slewlog/https/send_copy.html", context)
