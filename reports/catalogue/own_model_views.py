"""The pages on which a manager describes a type."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_POST

from catalog.machines.lookup import find_type
from fleet.faults import Fault, InvalidInputError
from fleet.machine_types.reach import type_reach
from fleet.models import OwnModel, Role
from fleet.models.site import MAX_NAME
from fleet.rings.description_form import SIZES
from fleet.web.access import person, require_role_anywhere
from fleet.web.forms_and_paging import button_page, posted
from fleet.web.reach import reach_page, say_saved, typed, typed_site
from fleet.web.stale_forms import edits
from reports.catalogue.entries import own_models
from reports.catalogue.own_models import (
    name_faults,
    remove_own_model,
    require_may_change,
    save_own_model,
)
from reports.catalogue.own_type_form import LIMIT, TEST, OwnModelForm


def add_own_model(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    start = {key: request.GET.get(key, "")[:MAX_NAME] for key in ("make", "name", "site")}
    if machine := request.GET.get("machine", "")[:MAX_NAME].strip():
        start["make"], _, start["name"] = machine.partition(" ")
    if (shipped := find_type(start["make"], start["name"])) and shipped.test:
        start["wear_test"] = shipped.test.key
    intro = "Copy what the machine's manual says. Leave empty what it does not."
    back = reverse("machine-types" if start["make"] else "catalogue")
    if request.GET.get("then") == "machines":
        back = f"{reverse('machine-add')}?resume=1"
    return _form_page(request, OwnModel(), start, title="Add a type", intro=intro, back=back)


@edits
def edit_own_model(request: HttpRequest, pk: int) -> HttpResponse:
    model = get_object_or_404(own_models(person(request)), pk=pk)
    require_may_change(person(request), model)
    intro = "Every ring of this type is judged again when you save."
    back = reverse("own-model", args=[pk])
    return _form_page(request, model, {}, title=str(model), intro=intro, back=back)


@require_POST
def delete_own_model(request: HttpRequest, pk: int) -> HttpResponse:
    model = get_object_or_404(own_models(person(request)), pk=pk)
    back = reverse("own-model", args=[pk])

    def remove() -> str:
        try:
            remove_own_model(model, person(request))
        except InvalidInputError as error:
            messages.error(request, str(error.faults[0]))
            return back
        messages.success(request, f"{model} is removed.")
        return reverse("machine-types" if model.make else "catalogue")

    return button_page(request, remove, title=f"Remove {model}", submit="Remove", back=back)


def _form_page(
    request: HttpRequest, model: OwnModel, start: dict[str, str], **context: Any
) -> HttpResponse:
    user = person(request)
    form = OwnModelForm(user, model, posted(request), start=start)

    def save() -> str:
        site, name, make = (form.cleaned_data[key] for key in ("site", "name", "make"))
        save_own_model(model, site, name, form.main_ring, user, make, form.other_rings)
        if request.GET.get("then") == "machines" and make:
            messages.success(request, f"{model} is saved. Go on with its machines.")
            query = {"resume": 1, "make": make, "model": name, "site": site.pk if site else ""}
            return f"{reverse('machine-add')}?{urlencode(query)}"
        say_saved(request, str(model), type_reach(model, site, make, name))
        return reverse("own-model", args=[model.pk])

    def reach() -> tuple[int | None, str]:
        site, make, name = typed_site(form), typed(form, "make"), typed(form, "name")
        if not name or not (site or model.pk or user.has_role(Role.MANAGER, None)):
            return None, "Give its model and site to see how many rings it will reach."
        count = type_reach(model, site, make[:MAX_NAME], name[:MAX_NAME])
        later = "" if count else "Those that you add under this name will follow it."
        adapts = "What you leave empty comes from the shipped type." * bool(find_type(make, name))
        return count, f"{later} {adapts}".strip()

    def check() -> list[Fault]:
        values = form.cleaned_data
        if not values.keys() >= {"site", "make", "name"}:
            return []
        return name_faults(model, values["site"], values["make"], values["name"])

    template = "reports/catalogue/own_type_form.html"
    is_ring_alone = typed(form, "name") and not typed(form, "make")
    groups = [LIMIT, SIZES if is_ring_alone else TEST]
    return reach_page(
        request, form, save, reach, template, check=check, open_groups=groups, **context
    )
