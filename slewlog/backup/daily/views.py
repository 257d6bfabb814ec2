"""The page on which an admin of every site sees the backups, chooses their folder or takes one."""

from contextlib import suppress
from pathlib import Path

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from fleet.audit import audit
from fleet.faults import InvalidInputError, invalid
from fleet.models.site import server_time_zone
from fleet.web.access import person, require_operator
from fleet.web.forms_and_paging import form_page, posted
from fleet.web.stale_forms import edits
from slewlog.backup.daily import keeping, schedule
from slewlog.backup.daily.taking import check_folder


class FolderForm(forms.Form):
    folder = forms.CharField(
        required=False,
        max_length=200,
        help_text=(
            r"On the computer that runs Slewlog, such as E:\Slewlog or a folder in OneDrive. "
            "Leave empty for Slewlog's own data folder."
        ),
    )

    def clean_folder(self) -> Path | None:
        """Here, since a slow disk must not be waited for while the database is locked."""
        # Windows puts quotes round a path that is copied.
        if not (text := self.cleaned_data["folder"].strip('"')):
            return None
        folder = Path(text)
        with suppress(RuntimeError):
            folder = folder.expanduser()
        try:
            check_folder(folder)
        except InvalidInputError as error:
            raise forms.ValidationError(str(error.faults[0])) from None
        return folder


@require_safe
def backups(request: HttpRequest) -> HttpResponse:
    if (running := _schedule(request)) is None:
        return render(request, "slewlog/backups.html")
    is_at_work = running.is_at_work  # first, so that the page is never done and yet out of date
    state = running.ledger.read()
    context = {
        "state": state,
        "backup_trouble": "",  # the notice would say it twice
        "is_at_work": is_at_work,
        "trouble": schedule.trouble(state),
        "copies": [c for c in state.copies[::-1] if c.is_there and c.path.parent == state.folder],
        "zone": server_time_zone(),
        "days": keeping.DAYS,
        "months": keeping.MONTHS,
    }
    return render(request, "slewlog/backups.html", context)


@require_POST
def back_up_now(request: HttpRequest) -> HttpResponse:
    if (running := _schedule(request)) and not running.back_up():
        messages.info(request, "A backup is being taken already.")
    return redirect("backups")


@edits
def choose_folder(request: HttpRequest) -> HttpResponse:
    if (running := _schedule(request)) is None:
        return redirect("backups")
    before = running.ledger.read().chosen
    form = FolderForm(posted(request), initial={"folder": str(before or "")})

    def save() -> str:
        folder = form.cleaned_data["folder"]
        change = {"folder": before}, {"folder": folder}
        audit(person(request), None, "Backup folder changed", "Daily backup", *change)
        try:
            running.ledger.choose(folder)
        except OSError as error:
            raise invalid("folder", f"The choice cannot be saved: {error.strerror}.") from None
        running.back_up()
        return reverse("backups")

    return form_page(
        request,
        form,
        save,
        title="Folder for backups",
        intro="Choose one that outlives this computer. Whoever can read it can read all your data.",
        submit="Save and back up",
        back=reverse("backups"),
    )


def _schedule(request: HttpRequest) -> schedule.Schedule | None:
    require_operator(request)
    return schedule.running
