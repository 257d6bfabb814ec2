"""The feeds, and each feed's machines."""

from django import forms
from django.contrib import messages
from django.db.models import Count, Exists, OuterRef, Subquery
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from fleet.models import Role, Site
from fleet.models.naming import matching
from fleet.web.access import get_visible, person, require_role_anywhere
from fleet.web.forms_and_paging import form_page, page_of, posted
from fleet.web.once import repeatable
from fleet.web.stale_forms import edits
from inspections.models import Record
from planning.judging.concerns import METER_QUERIED
from planning.models import Finding
from telematics.feeds import add_feed, change_feed, remove_feed
from telematics.models import IGNORED, LINKED, PROPOSED, UNMATCHED, Feed
from telematics.pages.forms import FeedForm
from telematics.pages.troubles import failing_for, units_in_trouble
from telematics.pulling import pull

MOST_AT_ONCE = 200  # units that one decision takes
# In the order in which they need a manager.
TABS = {
    "proposed": ("To confirm", PROPOSED),
    "linked": ("Linked", LINKED),
    "unmatched": ("Unmatched", UNMATCHED),
    "ignored": ("Ignored", IGNORED),
}


def feeds(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    user = person(request)
    own = list(Feed.objects.visible_to(user, Role.MANAGER).select_related("site").order_by("pk"))
    troubled = units_in_trouble(user).select_related("feed__site", "machine__site", "former")
    context = {
        "title": "Telematics",
        "rows": [(feed, _counts(feed)) for feed in own],
        "own": own,
        "others_failing": [feed for feed in failing_for(user) if feed not in own],
        "page": page_of(request, troubled.order_by("is_trouble_known", "hours_at", "pk")),
    }
    return render(request, "telematics/feeds.html", context)


def show_feed(request: HttpRequest, pk: int) -> HttpResponse:
    feed = managed(request, pk)
    counts = _counts(feed)
    tab = request.GET.get("show", "")
    tab = tab if tab in TABS else next((name for name in TABS if counts[name]), "linked")
    units = feed.units.filter(TABS[tab][1]).select_related(
        "machine__site", "proposal__site", "former"
    )
    if wanted := request.GET.get("q", "").replace("\0", "").strip()[:100]:
        units = units.filter(matching(wanted, "pin", "serial", "equipment_id", "machine__name"))
    if tab == "linked":
        of_machine = Finding.objects.filter(ring__machine=OuterRef("machine"), closed_at=None)
        units = units.annotate(is_queried=Exists(of_machine.filter(kind=METER_QUERIED)))
    elif tab == "proposed":
        read = Record.objects.valid().filter(machine=OuterRef("proposal"), hours__isnull=False)
        last = read.order_by("-date", "-hours")[:1]
        units = units.annotate(
            meter=Subquery(last.values("hours")), meter_on=Subquery(last.values("date"))
        )
    page = page_of(request, units.order_by("equipment_id__natural", "pin", "pk"))
    for unit in page.rows:  # a machine may have left the site since the last pull
        unit.machine, unit.proposal = (
            each if each and feed.covers(each) else None for each in (unit.machine, unit.proposal)
        )
    context = {
        "title": feed.name,
        "feed": feed,
        "tab": tab,
        "tabs": [(name, label, counts[name]) for name, (label, _) in TABS.items()],
        "count": counts[tab],
        "most_at_once": MOST_AT_ONCE,
        "wanted": wanted,
        "page": page,
        "sites": Site.objects.visible_to(person(request), Role.MANAGER),
    }
    return render(request, "telematics/feed.html", context)


@sensitive_post_parameters()
def add(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    user = person(request)
    form, added = FeedForm(posted(request), user), []

    def save() -> str:
        given = form.cleaned_data
        added.append(add_feed(given["name"], given["site"], form.access, user))
        return added[0].get_absolute_url()

    intro = "Ask the maker or the tracking service for ISO 15143-3 (AEMP 2.0) access."
    response = form_page(
        request,
        form,
        save,
        "telematics/feed_form.html",
        title="Add a feed",
        intro=intro,
        back=reverse("feeds"),
    )
    return _then_tried(request, added[0], response) if added else response


@sensitive_post_parameters()
def change(request: HttpRequest, pk: int) -> HttpResponse:
    return _then_tried(request, managed(request, pk), _change(request, pk))


@edits
def _change(request: HttpRequest, pk: int) -> HttpResponse:
    feed, user = managed(request, pk), person(request)
    form = FeedForm(posted(request), user, feed)

    def save() -> str:
        change_feed(feed, form.access, user)
        return feed.get_absolute_url()

    return form_page(
        request,
        form,
        save,
        "telematics/feed_form.html",
        title=f"Change {feed}",
        intro="What you leave empty stays as it is. A new server needs the sign-in again.",
        back=feed.get_absolute_url(),
    )


@require_POST
@repeatable
def try_now(request: HttpRequest, pk: int) -> HttpResponse:
    feed = managed(request, pk)
    _try(request, feed)
    return redirect(feed)


def remove(request: HttpRequest, pk: int) -> HttpResponse:
    feed = managed(request, pk)

    def save() -> str:
        remove_feed(feed, person(request))
        messages.success(request, f"The feed {feed} is removed.")
        return reverse("feeds")

    return form_page(
        request,
        forms.Form(posted(request)),
        save,
        title=f"Remove {feed}",
        intro="Its machines get no more hours from it, and its links go. Its readings stay.",
        submit="Remove",
        back=feed.get_absolute_url(),
    )


def managed(request: HttpRequest, pk: int) -> Feed:
    return get_visible(request, Feed.objects.select_related("site"), pk, Role.MANAGER)


def _counts(feed: Feed) -> dict[str, int]:
    return feed.units.aggregate(**{name: Count("pk", filter=q) for name, (_, q) in TABS.items()})


def _then_tried(request: HttpRequest, feed: Feed, response: HttpResponse) -> HttpResponse:
    """After the form's transaction: no lock is held while another server answers."""
    if "try" in request.POST and isinstance(response, HttpResponseRedirect):
        feed.refresh_from_db()
        _try(request, feed)
    return response


def _try(request: HttpRequest, feed: Feed) -> None:
    outcome = pull(feed, is_a_trial=True)
    if outcome.summary:
        messages.success(request, outcome.summary)
    # The feed's page shows a failure by itself.
    if outcome.error and not Feed.objects.filter(pk=feed.pk, error=outcome.error).exists():
        messages.warning(request, outcome.error)
