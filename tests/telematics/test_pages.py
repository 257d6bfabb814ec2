import pytest
from django.urls import reverse

from fleet.models import AuditEntry, Machine, Role
from telematics.models import Feed, Unit
from tests.support import build
from tests.telematics.fleets import machine, mails, new_feed, pull, readings
from tests.telematics.vendor import entry, page


@pytest.fixture
def office(client, manager):
    client.force_login(manager)
    return client


def post(office, name, /, *arguments, **fields):
    return office.post(reverse(name, args=arguments), fields, follow=True).text


def test_a_feed_is_added_and_tried_and_its_secrets_never_show(office, vendor, site, caplog):
    machine(site)
    vendor.answers["/1?key=hush"] = [(401, {}, b"hush"), page(entry())]
    fields = {"name": "Acme", "site": site.pk, "sign_in": "basic", "try": 1}
    fields |= {"url": f"{vendor.origin}/1?key=hush", "username": "hush", "secret": "hush"}
    shown = [post(office, "feed-add", **fields)]
    feed = Feed.objects.get()
    shown += [office.get(reverse(name)).text for name in ("dashboard", "feeds", "audit")]
    shown += [office.get(reverse("feed-change", args=[feed.pk])).text]
    shown += [post(office, "feed-try", feed.pk), office.get(reverse("dashboard")).text]
    assert "refused the sign-in" in shown[0]
    assert ("Acme is failing" in shown[1], "is failing" in shown[-1]) == (True, False)
    assert "Stored 1 reading" in shown[-2]
    assert "hush" not in str([shown, mails()[0].text, AuditEntry.objects.values(), caplog.text])


def test_a_bad_form_names_each_fault_and_does_not_echo_the_secret(office, vendor, site):
    fields = {"name": "A", "site": site.pk, "url": "ftp://x", "sign_in": "oauth", "secret": "hush"}
    answer = office.post(reverse("feed-add"), fields)
    assert set(answer.context["form"].errors) == {"url", "token_url", "username"}
    assert ("hush" in answer.text, Feed.objects.count()) == (False, 0)
    assert 'aria-invalid="true"' in str(answer.context["form"]["secret"])
    assert "client secret again" in answer.text


def test_a_large_feed_is_only_tried_and_left_to_the_schedule(office, vendor, feed):
    vendor.answers["/Fleet/1"] = page(entry(), following="2")
    assert "1 machine on its first page" in post(office, "feed-try", feed.pk)
    assert (vendor.paths, Unit.objects.count()) == (["/Fleet/1"], 0)


def test_a_stored_secret_is_kept_but_never_sent_to_a_new_server(office, vendor, other_vendor, feed):
    change = {"sign_in": "token", "try": 1}
    post(office, "feed-change", feed.pk, url=f"{vendor.origin}/v2", **change)
    assert [(r.path, r.headers["Authorization"]) for r in vendor.requests] == [
        ("/v2", "Bearer s3cret")
    ]
    assert "Give the token" in post(office, "feed-change", feed.pk, url=other_vendor.url, **change)
    assert other_vendor.requests == []


def test_a_proposal_is_confirmed_only_as_it_was_shown(office, vendor, feed, site, ring):
    vendor.lists(entry("", EquipmentID="<b>TC 1"), entry("", EquipmentID="TC 1"))
    pull(feed)
    unit = Unit.objects.get(equipment_id="TC 1")
    text = office.get(feed.get_absolute_url()).text
    assert f'value="{unit.pk}:{ring.machine_id}"' in text
    assert "0 h on 1 Mar 2024" in text
    assert "&lt;b&gt;TC 1" in office.get(f"{feed.get_absolute_url()}?show=unmatched&q=tc").text
    post(office, "feed-decide", feed.pk, action="confirm", unit=f"{unit.pk}:999")
    assert readings() == []
    post(office, "feed-decide", feed.pk, action="confirm", unit=f"{unit.pk}:{ring.machine_id}")
    assert readings() == [("TC-1", "2024-10-01", 1000)]
    assert AuditEntry.objects.last().changes["machine"] == ["", "TC-1"]
    assert "come from the feed Acme" in office.get(ring.machine.get_absolute_url()).text


def test_unlinked_stays_unlinked_and_ignored_can_come_back(office, vendor, feed, site):
    machine(site)
    vendor.lists(entry())
    pull(feed)
    linked = []
    for action in ("unlink", "ignore", "restore"):
        post(office, "feed-decide", feed.pk, action=action, unit=Unit.objects.get().pk)
        pull(feed)
        linked.append(Unit.objects.get().machine is not None)
    assert linked == [False, False, True]


def test_the_rest_are_added_as_machines(office, manager, vendor, feed, site):
    machine(site, "Taken", "OTHER")
    elsewhere = build.site("South")
    build.person(Role.VIEWER, elsewhere, email=manager.email)
    machine(elsewhere, "S-1", "D")
    vendor.lists(
        entry("A", EquipmentID="Lift 1", OEMName="JLG", Model="600AJ", SerialNumber="tracker"),
        entry("B", 20, OEMName="Acme", Model="X1"),
        entry("C", EquipmentID="Taken"),
        entry("D"),
        entry("E", EquipmentID="Lift 1"),
    )
    pull(feed)
    text = post(office, "feed-decide", feed.pk, action="add-all")
    lift = Machine.objects.get(name="Lift 1")
    assert (lift.serial, lift.type_name, lift.rings.count()) == ("A", "JLG 600AJ", 1)
    assert readings() == [("B", "2024-10-01", 20), ("Lift 1", "2024-10-01", 1000)]
    for said in ("without a ring yet: B", "S-1 at South has its PIN", "already has a machine"):
        assert said in text


def test_a_tracker_that_differs_from_the_meter(office, vendor, feed, site, ring, time_machine):
    machine(site)
    build.record(ring, "lubrication", "2024-09-30", 3000)
    vendor.lists(entry())
    pull(feed)
    unit = Unit.objects.get()
    assert "meter queried" in office.get(feed.get_absolute_url()).text
    assert "3000 h on 30 Sep 2024" in office.get(unit.get_absolute_url()).text
    post(office, "feed-unit", unit.pk, machine="tc-1", offset="2005", void_since="2024-01-01")
    assert "meter queried" not in office.get(feed.get_absolute_url()).text
    time_machine.shift(86400)
    vendor.lists(entry(hours=1008, at="2024-10-02T11:00:00Z"))
    pull(feed)
    assert readings() == [("TC-1", "2024-10-02", 3013)]
    assert build.condition(ring).hours == 3013


def test_a_link_by_hand_is_to_one_free_machine_of_the_site(office, vendor, feed, site):
    machine(site), machine(site, "TC-2", "S2"), machine(build.site("South"), "S-1", "")
    vendor.lists(entry(), entry("X", 7))
    pull(feed)
    unit = Unit.objects.get(pin="X")
    assert "Unlink it first" in post(office, "feed-unit", unit.pk, machine="TC-1")
    assert "No machine that this feed" in post(office, "feed-unit", unit.pk, machine="S-1")
    assert "below nought" in post(office, "feed-unit", unit.pk, machine="S2", offset=-8)
    post(office, "feed-unit", unit.pk, machine="S2")
    assert ("TC-2", "2024-10-01", 7) in readings()


def test_a_sites_manager_sees_only_their_own_of_a_feed_for_every_site(office, vendor, site):
    machine(site), machine(build.site("South"), "S-1", "B")
    feed = new_feed(vendor.url)
    vendor.lists(*(entry(pin, at="2024-09-01T00:00:00Z") for pin in ("PIN1", "B")))
    pull(feed)
    text = office.get(reverse("feeds")).text
    assert ("TC-1" in text, "S-1" in text) == (True, False)
    assert office.get(feed.get_absolute_url()).status_code == 404
    assert "1 machine gets no hours" in office.get(reverse("dashboard")).text
    post(office, "feed-troubles-put-away", unit=[unit.pk for unit in Unit.objects.all()])
    assert "no hours" not in office.get(reverse("dashboard")).text
    assert not Unit.objects.get(pin="B").is_trouble_known


def test_removing_a_feed_keeps_its_readings(office, vendor, feed, site):
    machine(site)
    vendor.lists(entry())
    pull(feed)
    post(office, "feed-remove", feed.pk)
    assert (Feed.objects.count(), Unit.objects.count(), len(readings())) == (0, 0, 1)
