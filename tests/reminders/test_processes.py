"""Real servers, workers and mail, and what happens when each is taken away."""

import os
import shutil
import time
import uuid

import pytest

from tests.support.browser import missing
from tests.support.command import free_port
from tests.support.servers.mail import MailServer, body, wait_until
from tests.support.servers.serving import installation

pytestmark = [pytest.mark.processes, pytest.mark.skipif(os.name != "posix", reason="kills groups")]

MANAGER = "manager@example.org"
SHEET = """site,machine,model,date,hours,kind,point,value,unit
North,TC-1,A8-17P1DU,2024-03-01,0,tilt,1,0.2,mm
North,TC-2,A8-17P1DU,2024-03-01,0,tilt,1,0.2,mm
North,TC-3,A8-17P1DU,2024-03-01,0,tilt,1,0.2,mm
"""
WORN_OUT = "North,TC-1,,2025-03-01,2000,tilt,1,1.7,mm\nNorth,TC-1,,2025-06-01,2500,tilt,1,1.8,mm\n"
# Or half a minute would go by before the first digest.
EAGER_BEAT = """
from slewlog.celery import app
app.conf.beat_schedule["slewlog.prepare_digests"]["schedule"] = 3
app.start(["beat"])
"""


@pytest.fixture
def mail():
    with MailServer() as server:
        yield server


@pytest.fixture
def here(tmp_path, mail):
    with installation(tmp_path, SLEWLOG_EMAIL_URL=mail.url) as running:
        added = running.run(
            "user", "add", MANAGER, "--role", "manager", "--site", "North", "--token"
        )
        running.token = added.stdout.splitlines()[-1]
        yield running


def load(here, sheet):
    (here.folder / "fleet.csv").write_text(sheet)
    here.run("import", here.folder / "fleet.csv")


def record_over_the_limit(here, machine):
    rings = here.server.api(here.token, "rings/").json()["results"]
    (ring,) = (ring["id"] for ring in rings if ring["machine"] == machine)
    record = {"id": str(uuid.uuid4()), "ring": ring, "kind": "tilt", "date": "2025-03-01"}
    record |= {"hours": "2000", "unit": "mm", "readings": {"1": "1.7"}}
    assert here.server.api(here.token, "records/", record).status_code == 201


def alerts(mail, machine):
    start = f"[Slewlog] Critical: {machine} (North): replace"
    return [m for m in mail.to(MANAGER) if m["Subject"].strip().startswith(start)]


def make_digests_due(here):
    """Whatever the time of day at which the tests run."""
    here.python(
        "for user in User.objects.all(): "
        "Subscription.objects.update_or_create(user=user, defaults={'hour': 0})",
    )


def test_remind_keeps_mail_while_the_server_is_down_and_then_sends_it_once(here, mail):
    load(here, SHEET + WORN_OUT)
    assert "waits in the mailbox page" in here.run("remind", SLEWLOG_EMAIL_URL="").stdout
    assert "SLEWLOG_EMAIL_URL" in here.run("remind", status=2, SLEWLOG_EMAIL_URL="x").stderr
    mail.stop()
    down = here.run("remind", status=1)
    assert "Sent 0 mails; 0 refused; 2 kept" in down.stdout
    assert f"127.0.0.1:{mail.port} takes no mail" in down.stderr

    mail.start()
    assert "Sent 2 mails" in here.run("remind").stdout
    assert "Sent 0 mails" in here.run("remind").stdout
    summary, digest = mail.received
    assert alerts(mail, "TC-1") == [summary]
    assert "TC-2" in body(digest)


def test_remind_fails_for_as_long_as_an_alert_has_not_gone(here, mail):
    load(here, SHEET + WORN_OUT)
    mail.answers[MANAGER] = "550 5.1.1 User unknown"
    assert "2 refused" in here.run("remind", status=1).stdout
    again = here.run("remind", status=1)
    assert "Sent 0 mails; 0 refused; 0 kept" in again.stdout
    assert f"Not sent to {MANAGER}: [Slewlog] Critical: TC-1 (North)" in again.stderr


def test_the_server_alone_sends_digests_and_alerts(here, mail):
    load(here, SHEET)
    make_digests_due(here)
    here.server = here.serve()
    wait_until(lambda: mail.received, "the digest")
    record_over_the_limit(here, "TC-1")
    wait_until(lambda: alerts(mail, "TC-1"), "the alert")
    assert f"{here.server.url}/findings/" in body(alerts(mail, "TC-1")[0])
    assert len(mail.received) == 2


def test_schedulers_at_once_send_each_mail_once(here, mail):
    here.python(
        "from fleet.accounts.people import add_person\n"
        "from fleet.models import Role\n"
        "for n in range(39): add_person(f'm{n}@example.org', Role.MANAGER, Site.objects.all())",
    )
    load(here, SHEET + WORN_OUT)
    make_digests_due(here)
    for _ in range(2):
        here.start("slewlog", "serve", "--port", free_port())
    assert [p.wait() for p in [here.start("slewlog", "remind") for _ in range(2)]] == [0, 0]
    wait_until(lambda: len(mail.received) >= 80, "a summary and a digest for each of 40")
    assert "Sent 0 mails" in here.run("remind").stdout
    assert len(mail.received) == len({(m["To"], m["Subject"]) for m in mail.received}) == 80


def test_a_worker_on_redis_survives_being_killed_and_losing_redis(here, mail):
    if not shutil.which("redis-server"):
        missing("redis-server was not found")
    port = free_port()
    redis_command = ("redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "")
    celery = ("celery", "-A", "slewlog.celery")
    # So that it both holds tasks and is asking for more when Redis goes: the hardest moment.
    greedy = ("--concurrency", 1, "--prefetch-multiplier", 50)
    worker_command = (*celery, "worker", *greedy, "--without-mingle", "--without-gossip")
    here.variables["SLEWLOG_BROKER_URL"] = f"redis://127.0.0.1:{port}/0"
    load(here, SHEET)
    make_digests_due(here)
    here.server = here.serve()

    record_over_the_limit(here, "TC-1")  # Redis has not been started
    redis = here.spawn(*redis_command)
    here.start_code(EAGER_BEAT)
    assert mail.received == []  # with a broker, the server leaves sending to the workers

    mail.stall.set()
    worker = here.start(*worker_command)
    wait_until(lambda: alerts(mail, "TC-1"), "the worker to be in the middle of sending")
    here.kill(worker)
    mail.stall.clear()
    here.start(*worker_command)
    wait_until(lambda: len(alerts(mail, "TC-1")) == 2, "the repeat")
    assert len({message["Message-ID"] for message in alerts(mail, "TC-1")}) == 1
    wait_until(lambda: any("Digest" in m["Subject"] for m in mail.received), "the digest")

    mail.stall.set()
    record_over_the_limit(here, "TC-2")
    wait_until(lambda: alerts(mail, "TC-2"), "the worker to be busy")
    time.sleep(4)  # beat hands it more tasks
    here.kill(redis)
    time.sleep(4)
    mail.stall.clear()
    record_over_the_limit(here, "TC-3")
    here.spawn(*redis_command)
    wait_until(lambda: alerts(mail, "TC-3"), "the alert, once Redis is back")
    assert [len(alerts(mail, name)) for name in ("TC-1", "TC-2", "TC-3")] == [2, 1, 1]
