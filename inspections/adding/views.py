"""The page that adds machines."""

from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from fleet.audit import audit
from fleet.models import Ring, Role, User
from fleet.web.access import person, require_role_anywhere
from fleet.web.forms_and_paging import form_page, posted
from inspections.adding import setting_up
from inspections.adding.form import MAX_LIST_LENGTH, AddMachinesForm
from inspections.adding.machines import Added, add_machines

_KEPT = "machines_being_added"  # in the session, while their type is made


def add_machines_page(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    if "make_type" in request.POST:
        return _make_type_first(request)
    user, asked = person(request), request.GET
    initial = dict(request.session.get(_KEPT, {})) if "resume" in asked else {}
    if named := f"{asked.get('make', '')} {asked.get('model', '')}".strip():
        initial["machine_type"] = named
    if asked.get("site"):
        initial["site"] = asked["site"]
    form = AddMachinesForm(user, posted(request), initial)

    def save() -> str:
        site = form.batch.site
        if site.pk is None:
            site.save()
            audit(user, site, "Site added", site, after={"time_zone": site.time_zone})
        added = add_machines(form.batch, form.machines, user)
        if units := form.cleaned_data.get("units"):
            User.objects.filter(pk=user.pk).update(units=units)
        request.session.pop(_KEPT, None)
        _report(request, form, added)
        if form.is_first:
            setting_up.begin(request)
        ring = Ring.objects.filter(machine=added[0].machine).order_by("place").first()
        if ring and form.is_first:
            return reverse("ring-measure", args=[ring.pk])
        if len(added) == 1:
            return added[0].machine.get_absolute_url()
        return f"{reverse('machines')}?site={site.pk}"

    title = "Add your first machines" if form.is_first else "Add machines"
    # Not about its title, which changes between a first send and its repeat.
    template = "inspections/add_machines.html"
    return form_page(request, form, save, template, about=["machines"], title=title)


def _make_type_first(request: HttpRequest) -> HttpResponse:
    fields = AddMachinesForm.base_fields
    kept = {key: request.POST[key][:MAX_LIST_LENGTH] for key in fields if key in request.POST}
    request.session[_KEPT] = kept
    query = {"machine": kept.get("machine_type", "")[:200], "site": kept.get("site", "")[:20]}
    return redirect(f"{reverse('own-model-add')}?{urlencode(query)}&then=machines")


def _report(request: HttpRequest, form: AddMachinesForm, added: list[Added]) -> None:
    new = [machine for machine, is_new in added if is_new]
    if old := [machine.name for machine, is_new in added if not is_new]:
        messages.info(request, f"Already added, and left as is: {', '.join(old)}.")
    if not new:
        return
    what = f"{new[0]} is" if len(new) == 1 else f"{len(new)} machines are"
    then = f"Measure {new[0]} for a first verdict." if form.is_first else "Measure them next."
    then = "Measure it next." if len(new) == 1 else then
    messages.success(request, f"{what} added at {form.batch.site}. {then}")
    if form.is_type_unknown:
        caution = f"{new[0].type_name} is no known type, so the limit is the ring maker's."
        messages.warning(request, f"{caution} If the machine's manual has one, add the type.")
