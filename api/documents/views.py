"""Attaching a document, and withdrawing one that was attached by mistake."""

from pathlib import PurePath
from urllib.parse import urlencode
from uuid import UUID, uuid4

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme

from api.documents.holders import Holder, Type, fields_for
from api.tablet.attaching import attach
from api.tablet.upload_views import MAX_UPLOAD_MEGABYTES
from catalog.machines.lookup import type_key
from fleet.accounts.request_sizes import accepts_up_to
from fleet.audit import audit
from fleet.models import Machine, Ring, Role, Site, User
from fleet.rings.description import MAX_TEXT
from fleet.text import mend_text
from fleet.web.access import get_visible, needs_role, person, require_role_anywhere
from fleet.web.form_fields import SiteField
from fleet.web.forms_and_paging import form_page, posted
from inspections.models import Attachment, Record
from inspections.models.attachment import MAX_TITLE
from planning.mending.forms import ReasonForm


class DocumentForm(forms.Form):
    file = forms.FileField(
        help_text=f"A PDF, or a JPEG, PNG, WebP or HEIC picture. Up to {MAX_UPLOAD_MEGABYTES} MB."
    )
    title = forms.CharField(
        max_length=MAX_TITLE,
        required=False,
        help_text="Such as Grease analysis, May. Empty: the file's name.",
    )


@accepts_up_to(MAX_UPLOAD_MEGABYTES)
def attach_to_ring(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = get_visible(request, Ring.objects.all(), pk, Role.CREW)
    return _attach_page(request, ring, ring.site, ring.get_absolute_url())


@accepts_up_to(MAX_UPLOAD_MEGABYTES)
def attach_to_machine(request: HttpRequest, pk: int) -> HttpResponse:
    machine = get_visible(request, Machine.objects.all(), pk, Role.CREW)
    return _attach_page(request, machine, machine.site, machine.get_absolute_url())


@accepts_up_to(MAX_UPLOAD_MEGABYTES)
def attach_to_record(request: HttpRequest, pk: UUID) -> HttpResponse:
    record = get_visible(request, Record.objects.valid(), pk)
    if not person(request).has_role(Role.CREW, record.owner.site_id):
        raise needs_role(Role.CREW)
    return _attach_page(request, record, record.owner.site, record.get_absolute_url())


@accepts_up_to(MAX_UPLOAD_MEGABYTES)
def attach_to_type(request: HttpRequest, name: str) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    if len(name) > MAX_TEXT or not name.isprintable() or not type_key(name):
        raise Http404
    catalogue = f"{reverse('machine-types')}?{urlencode({'q': name})}"
    return _attach_page(request, Type(name), None, _back(request, catalogue))


def _attach_page(
    request: HttpRequest, holder: Holder, site: Site | None, back: str
) -> HttpResponse:
    user = person(request)
    form = DocumentForm(posted(request), request.FILES or None)
    if site is None:
        _ask_for_site(form, user)

    def save() -> str:
        upload = form.cleaned_data["file"]
        title = form.cleaned_data["title"] or PurePath(upload.name).stem[:MAX_TITLE]
        new = Attachment(id=uuid4(), kind=Attachment.DOCUMENT, author=user, **fields_for(holder))
        new.title, new.site = " ".join(mend_text(title).split()), form.cleaned_data.get("site")
        stored, is_new = attach(new, upload.read())
        if is_new:
            audit(user, site or new.site, "Document attached", holder, after={"title": new})
        messages.success(request, f"{stored} is attached{'' if is_new else ' already'}.")
        return back

    title = f"Attach a document: {holder}"
    return form_page(request, form, save, title=title, submit="Attach", back=back)


def _ask_for_site(form: DocumentForm, user: User) -> None:
    if user.has_role(Role.MANAGER, None):
        form.fields["site"] = SiteField(label="For", required=False, empty_label="Every site")
    else:
        form.fields["site"] = SiteField(label="For")
    SiteField.offer(form, user, Role.MANAGER)


def withdraw(request: HttpRequest, pk: UUID) -> HttpResponse:
    documents = Attachment.objects.filter(kind=Attachment.DOCUMENT, withdrawn_at=None)
    document = get_visible(request, documents, pk, Role.MANAGER)
    owner = document.ring or document.machine
    form = ReasonForm(posted(request))
    back = _back(request, owner.get_absolute_url() if owner else reverse("machine-types"))

    def save() -> str:
        documents.filter(pk=pk).update(withdrawn_at=timezone.now())
        site = owner.site if owner else document.site
        audit(person(request), site, "Document withdrawn", document, after=form.cleaned_data)
        messages.success(request, f"{document} is withdrawn.")
        return back

    intro = "Nobody can open it afterwards. To undo this, attach it again."
    title = f"Withdraw {document}"
    return form_page(request, form, save, title=title, intro=intro, submit="Withdraw", back=back)


def _back(request: HttpRequest, otherwise: str) -> str:
    wanted = request.GET.get("back", "")
    is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None)
    return wanted if is_ours else otherwise
