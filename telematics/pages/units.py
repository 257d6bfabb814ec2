"""A manager's decisions on a feed's machines."""

from collections.abc import Sequence
from decimal import Decimal

from django.contrib import messages
from django.db import transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from fleet.faults import InvalidInputError
from fleet.models import Ring, Role, Site
from fleet.web.access import get_visible, person, require_role_anywhere
from fleet.web.forms_and_paging import form_page, posted
from fleet.web.stale_forms import edits
from inspections.models import Record
from reminders.letters import and_more, counted
from telematics import linking
from telematics.models import UNMATCHED, Feed, Unit, take_turn
from telematics.pages.feeds import MOST_AT_ONCE, TABS, managed
from telematics.pages.forms import UnitForm
from telematics.pages.troubles import units_in_trouble

_MOST_REFUSALS = 5
_READINGS_SHOWN = 5
_PLAIN = {
    "unlink": (linking.unlink, "unlinked"),
    "ignore": (linking.ignore, "ignored"),
    "restore": (linking.restore, "no longer ignored"),
}


@edits
def show_unit(request: HttpRequest, pk: int) -> HttpResponse:
    units = Unit.objects.select_related("feed", "machine__site")
    unit, user = get_visible(request, units, pk, Role.MANAGER), person(request)
    form = UnitForm(posted(request), unit)

    def save() -> str:
        given = form.cleaned_data
        for fresh in linking.in_turn(Unit.objects.filter(pk=pk)):
            if since := given.get("void_since"):
                voided = linking.void_readings(fresh, since, user)
                messages.info(request, f"Voided {counted(voided, 'reading')}.")
            if since := given.get("void_former_since"):
                voided = linking.void_former_readings(fresh, since, user)
                messages.info(request, f"Voided {counted(voided, 'reading')} of {unit.former}.")
            if given["machine"]:
                linking.link(fresh, given["machine"], user, given["offset"] or Decimal(0))
            elif fresh.machine_id:
                linking.unlink(fresh, user)
        linking.follow_up(unit.feed, [unit])
        state = f"linked to {given['machine']}" if given["machine"] else "unlinked"
        messages.success(request, f"{unit} is {state}.")
        return unit.feed.get_absolute_url()

    read = Record.objects.valid().filter(machine=form.linked, hours__isnull=False)
    by_hand = read.exclude(inspector=unit.feed.byline).order_by("date", "hours")
    return form_page(
        request,
        form,
        save,
        "telematics/unit.html",
        title=f"{unit} in {unit.feed}",
        unit=unit,
        by_hand=by_hand.last() if form.linked else None,
        last_stored=linking.former_readings(unit).order_by("-date")[:_READINGS_SHOWN],
        about=[unit.former_id, unit.doubt],
        back=unit.feed.get_absolute_url(),
    )


@require_POST
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    """On the ticked rows. A tick is `unit`, or `unit:machine` with the proposal that was shown."""
    feed, action = managed(request, pk), request.POST.get("action", "")
    ticks = [text.partition(":") for text in request.POST.getlist("unit")[:MOST_AT_ONCE]]
    shown = {int(unit): machine for unit, _, machine in ticks if _is_id(unit)}
    chosen = feed.units.filter(UNMATCHED if action == "add-all" else Q(pk__in=shown))
    with transaction.atomic():
        units = linking.in_turn(chosen.order_by("pk")[:MOST_AT_ONCE])
        if not units:
            messages.info(request, "Tick at least one machine first.")
        elif action in ("add", "add-all"):
            _add(request, feed, units)
        elif action == "confirm":
            _confirm(request, units, shown)
        elif action in _PLAIN:
            act, state = _PLAIN[action]
            for unit in units:
                act(unit, person(request))
            messages.success(request, f"{and_more(str(units[0]), len(units))}: {state}.")
        if units:
            linking.follow_up(feed, units)
    tab = request.POST.get("show", "")
    has_more = tab in TABS and feed.units.filter(TABS[tab][1]).exists()
    return redirect(feed.get_absolute_url() + (f"?show={tab}" if has_more else ""))


@require_POST
def put_away(request: HttpRequest) -> HttpResponse:
    """The listed machines stay listed, but leave the notice on Today."""
    require_role_anywhere(request, Role.MANAGER)
    if shown := [int(text) for text in request.POST.getlist("unit") if _is_id(text)]:
        with transaction.atomic():
            take_turn()
            units_in_trouble(person(request)).filter(pk__in=shown).update(is_trouble_known=True)
    return redirect("feeds")


def _is_id(text: str) -> bool:
    return text.isdecimal() and len(text) < 18


def _confirm(request: HttpRequest, units: Sequence[Unit], shown: dict[int, str]) -> None:
    refusals = []
    for unit in units:
        if unit.proposal is None or str(unit.proposal_id) != shown[unit.pk]:
            refusals.append(f"{unit}: Open it, and say which machine it is.")
            continue
        try:
            offset = unit.former_offset if unit.proposal_id == unit.former_id else Decimal(0)
            linking.link(unit, unit.proposal, person(request), offset)
        except InvalidInputError as error:
            refusals.append(f"{unit}: {error.faults[0]}")
    if done := len(units) - len(refusals):
        messages.success(request, f"Linked {counted(done, 'machine')}.")
    _warn(request, "Not linked.", refusals)


def _add(request: HttpRequest, feed: Feed, units: Sequence[Unit]) -> None:
    user, asked = person(request), request.POST.get("site", "")
    sites = Site.objects.visible_to(user, Role.MANAGER)
    site = feed.site or (sites.filter(pk=int(asked)).first() if _is_id(asked) else None)
    if site is None:
        messages.warning(request, "Choose the site to add them at.")
        return
    added, refusals = linking.add_as_machines(units, site, user)
    if added:
        messages.success(request, f"Added {counted(len(added), 'machine')} at {site}.")
    with_rings = set(Ring.objects.filter(machine__in=added).values_list("machine", flat=True))
    if bare := [machine for machine in added if machine.pk not in with_rings]:
        messages.warning(
            request,
            f"Of no known type, and so without a ring yet: {and_more(bare[0].name, len(bare))}. "
            "Add the ring on the machine's page.",
        )
    _warn(request, "Not added.", refusals)


def _warn(request: HttpRequest, lead: str, refusals: Sequence[str]) -> None:
    if refusals:
        more = len(refusals) - _MOST_REFUSALS
        rest = [f"And {more} more."] if more > 0 else []
        messages.warning(request, " ".join([lead, *refusals[:_MOST_REFUSALS], *rest]))
