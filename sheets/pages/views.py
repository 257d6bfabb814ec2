import datetime
import tempfile
from dataclasses import replace
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_GET, require_http_methods

from fleet.accounts.request_sizes import accepts_up_to
from fleet.faults import InvalidInputError
from fleet.models import Role, Site
from fleet.text import mend_text
from fleet.web.access import person, require_role_anywhere
from fleet.web.forms_and_paging import form_page, page_of, posted, show_faults
from inspections.models import SavedMapping, SheetImport, SheetUpload
from sheets.exporting.tables import TITLES, export_tables
from sheets.formats.writing import CONTENT_TYPES, write_tables
from sheets.mapping.mapping import NO_SAVED, Mapping
from sheets.options import MAX_FILE_BYTES
from sheets.pages import jobs
from sheets.pages.answers import mapping_of
from sheets.pages.forms import ChoicesForm, UploadForm, VoidForm
from sheets.pages.uploads import save_upload
from sheets.storing.saved_mappings import delete_mapping, save_mapping
from sheets.storing.voiding import void_import

_LONG_WAIT = datetime.timedelta(seconds=30)


@accepts_up_to(megabytes=MAX_FILE_BYTES // 10**6 + 1)
@require_http_methods(["GET", "POST"])
def sheets(request: HttpRequest) -> HttpResponse:
    user = person(request)
    form = UploadForm(posted(request), request.FILES if request.method == "POST" else None)
    if form.is_bound:
        require_role_anywhere(request, Role.MANAGER)
    mappings = SavedMapping.objects.managed_by(user)
    if "forget" in request.POST:
        name = get_object_or_404(mappings, name=mend_text(request.POST["forget"])).name
        delete_mapping(name, user)
        messages.success(request, f"The mapping “{name}” is deleted.")
        return redirect("sheets")
    if form.is_valid():
        upload = save_upload(form.cleaned_data["file"], user)
        jobs.start(upload, mapping_of([], user).to_json(), user, store=False)
        return redirect("sheet-upload", upload.id)
    imports = SheetImport.objects.managed_by(user).select_related("user").defer("added")
    context = {
        "form": form,
        "page": page_of(request, imports.order_by("-pk")),
        "exports": TITLES,
        "mappings": SavedMapping.objects.visible_to(user).order_by("name__natural"),
        "own_mappings": set(mappings.values_list("pk", flat=True)),
        "uploads": SheetUpload.objects.filter(user=user)
        .exclude(phase=SheetUpload.STORED)
        .order_by("-changed_at")[:5],
    }
    return render(request, "sheets/sheets.html", context)


@require_http_methods(["GET", "POST"])
def upload_page(request: HttpRequest, key: UUID) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    upload = get_object_or_404(SheetUpload, pk=key, user=person(request))
    if upload.phase == SheetUpload.STORED:
        messages.success(request, f"{upload}: added {upload.result['added']}.")
        return redirect("sheets")
    if upload.phase == SheetUpload.WORKING:
        is_late = not upload.holder and timezone.now() - upload.changed_at > _LONG_WAIT
        return render(request, "sheets/progress.html", {"upload": upload, "is_late": is_late})
    if request.POST.get("version", str(upload.version)) != str(upload.version):
        messages.warning(request, "That page was out of date, so nothing was done. Look again.")
        return redirect("sheet-upload", key)
    form = ChoicesForm(posted(request), upload)
    if form.is_valid():
        try:
            _act(request, upload, form)
        except InvalidInputError as error:
            show_faults(form, error)
        else:
            return redirect("sheet-upload", key)
    return render(request, "sheets/preview.html", upload.result | {"upload": upload, "form": form})


def _act(request: HttpRequest, upload: SheetUpload, form: ChoicesForm) -> None:
    """Only what was previewed is stored, or saved as a mapping."""
    user, shown, name = upload.user, upload.result, form.cleaned_data["name"]
    upload.answers = form.answers()
    mapping = mapping_of(upload.answers, user)
    is_previewed = mapping.to_json() == upload.choices and "preview" in shown
    to_store, to_save = "store" in request.POST, "save" in request.POST
    if not (is_previewed and (to_store or to_save)):
        if to_store or to_save:
            messages.warning(
                request, "The choices had changed, so nothing was stored. See the new preview."
            )
        jobs.start(upload, mapping.to_json(), user, store=False)
        return
    if name or to_save:
        saved = save_mapping(name, Mapping.from_json(shown["to_keep"]), user)
        messages.success(request, f"The mapping is saved as “{saved}”.")
    if to_store:
        # A mapping that was saved since must not change how the sheet is read.
        mapping = replace(mapping, saved=shown["recognised"] or NO_SAVED)
        jobs.start(upload, mapping.to_json(), user, store=True)


@require_http_methods(["GET", "POST"])
def void_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = person(request)
    stored = get_object_or_404(SheetImport.objects.managed_by(user), pk=pk)
    form = VoidForm(posted(request))

    def save() -> str:
        count = void_import(stored, form.cleaned_data["reason"], user)
        messages.success(request, f"{stored} is voided. Records taken out: {count:,}.")
        return reverse("sheets")

    intro = (
        f"It added {stored.summary}. Its records stay in the history but count in no verdict. "
        "A ring that loses its baseline takes its next record as the baseline."
    )
    return form_page(
        request,
        form,
        save,
        title=f"Void {stored}",
        intro=intro,
        submit="Void the import",
        back=reverse("sheets"),
    )


@require_GET
def export(request: HttpRequest, what: str, suffix: str) -> FileResponse:
    if what not in TITLES or suffix not in CONTENT_TYPES:
        raise Http404
    sites = Site.objects.visible_to(person(request))
    if asked := request.GET.get("site", ""):
        sites = sites.filter(pk=int(asked) if asked.isdecimal() and len(asked) < 10 else 0)
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    write_tables(export_tables(what, sites), suffix, file)
    file.seek(0)
    name = f"slewlog-{what}.{suffix}"
    return FileResponse(file, as_attachment=True, filename=name, content_type=CONTENT_TYPES[suffix])
