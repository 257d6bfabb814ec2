import pytest
from django.urls import reverse

from fleet.models import AuditEntry, Role
from inspections.recording import void
from planning.models import Mail
from reminders.sending.delivery import retry_now
from reminders.sending.health import count_troubles
from reminders.sending.smtp import send_waiting_mail
from reminders.sending.tidying import after_restore
from tests.support import build
from tests.support.accounts import client_of
from tests.support.servers.mail import body

FULL = "554 5.2.2 Mailbox full"


@pytest.fixture
def colleague(site):
    return build.person(Role.MANAGER, site, email="colleague@example.org")


def page(user, name="mailbox"):
    return client_of(user).get(reverse(name)).text


def settle(user, mail, **data):
    return client_of(user).post(reverse("unsent-alert-settle", args=[mail.pk]), data, follow=True)


def try_again():
    retry_now(Mail.objects.filter(state="waiting"))
    send_waiting_mail()


def notices(smtp):
    return [mail for mail in smtp.received if "Alert not sent" in mail["Subject"]]


@pytest.mark.parametrize("answer", [FULL, "550 5.1.1 User unknown"])
def test_the_sites_managers_are_told_and_can_send_it_again(
    ring, manager, colleague, crew, smtp, answer
):
    stranger = build.person(Role.MANAGER, build.site("South"))
    smtp.answers[manager.email] = answer
    build.wear(ring, 1.5)
    for _ in range(3):
        try_again()
    (notice,) = notices(smtp)
    assert notice["To"] == colleague.email
    assert all(part in body(notice) for part in ("TC-1 (North)", manager.email, answer))
    told = f"The alert for TC-1 (North) has not gone to {manager.email}."
    for user in (manager, colleague):
        assert told in page(user)
        assert answer in page(user)
    assert "TC-1" not in page(crew) + page(stranger) + page(stranger, "unsent-alerts")

    smtp.answers.clear()
    alert = manager.mails.get()
    assert settle(stranger, alert).status_code == 404
    assert settle(crew, alert).status_code == 403
    settle(colleague, alert)
    send_waiting_mail()
    assert len(smtp.to(manager.email)) == 1
    assert told not in page(colleague)


def test_a_passing_fault_is_shown_at_once_and_mailed_after_a_quarter_of_an_hour(
    ring, manager, colleague, smtp, at
):
    at("2025-01-06 06:00")
    smtp.answers[manager.email] = "451 Greylisted"
    build.wear(ring, 1.5)
    send_waiting_mail()
    assert "451 Greylisted" in page(colleague, "unsent-alerts")
    assert notices(smtp) == []
    at("2025-01-06 06:16")
    send_waiting_mail()
    assert len(notices(smtp)) == 1


def test_nobody_is_mailed_while_no_mail_goes(ring, manager, colleague, smtp):
    smtp.data_answer = "550 5.4.5 Daily limit"
    build.wear(ring, 1.5)
    try_again()
    assert "Other alerts have not gone either" in page(manager)
    smtp.data_answer = "250 OK"
    try_again()
    assert list(Mail.objects.values_list("kind", "state")) == [("alert", "sent")] * 2


def test_a_notice_that_fails_causes_no_other_and_lapses_with_its_alert(ring, manager, smtp):
    build.wear(ring, 1.5)
    late = build.person(Role.MANAGER, ring.site, email="late@example.org")
    smtp.answers = {manager.email: FULL, late.email: FULL}
    for _ in range(3):
        try_again()
    assert list(late.mails.values_list("kind", "state")) == [("unsent", "waiting")]
    assert Mail.objects.count() == 2
    smtp.answers.clear()
    try_again()
    assert [mail["To"] for mail in smtp.received] == [manager.email]


def test_an_alert_that_proves_untrue_is_no_longer_named(ring, manager, smtp):
    smtp.answers[manager.email] = FULL
    wrong = build.wear(ring, 1.5)[-1]
    send_waiting_mail()
    void(wrong, "Typo", manager)
    assert "has not gone" not in page(manager)


def test_a_summary_shows_only_ones_own_sites_and_needs_them_all_to_dismiss(site, manager, smtp):
    admin = build.person(Role.ADMIN)
    build.wear(build.ring(site), 1.5)
    build.wear(build.ring(build.site("South"), "Secret"), 1.5)
    summary, other = admin.mails.order_by("pk")
    summary.findings.add(*other.findings.all())
    other.delete()
    smtp.answers[admin.email] = FULL
    send_waiting_mail()
    assert "Secret" not in page(manager) + page(manager, "unsent-alerts") + body(notices(smtp)[0])
    assert "other sites" in settle(manager, summary, dismiss="").text
    assert "turned away no alert" in settle(admin, summary, dismiss="").text
    assert AuditEntry.objects.filter(action="Unsent alert dismissed").count() == 2


def test_one_that_a_restore_held_back_may_have_gone(ring, manager, smtp):
    build.wear(ring, 1.5)
    after_restore()
    count_troubles()  # as the scheduler does
    assert f"The alert for TC-1 (North) may not have gone to {manager.email}." in page(manager)
