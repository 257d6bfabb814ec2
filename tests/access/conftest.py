import pytest
import time_machine
from django.test import override_settings

from tests.access.stock import stock_site
from tests.access.visiting import undone

NOW = "2026-01-15T09:00:00+00:00"


@pytest.fixture(scope="session")
def _stocked_before(django_db_setup, django_db_blocker, tmp_path_factory):
    """So that tests only copy the sites.

    An import makes tables, and in that transaction SQLite rereads its schema at every undoing.
    """
    changed = {"MEDIA_ROOT": tmp_path_factory.mktemp("stock"), "SLEWLOG_WEBHOOK_ALLOW": "127.0.0.1"}
    clock = time_machine.travel(NOW, tick=False)
    with django_db_blocker.unblock(), override_settings(**changed), clock, undone():
        stock_site("zebra")
        stock_site("quagga")


@pytest.fixture
def home(_stocked_before, db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    settings.SLEWLOG_WEBHOOK_ALLOW = "127.0.0.1"
    with time_machine.travel(NOW, tick=False):
        yield stock_site("zebra")


@pytest.fixture
def other(home):
    return stock_site("quagga")
