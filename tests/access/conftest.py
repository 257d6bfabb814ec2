import pytest
import time_machine

from tests.access.stock import stock_site


@pytest.fixture
def home(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    settings.SLEWLOG_WEBHOOK_ALLOW = "127.0.0.1"
    with time_machine.travel("2026-01-15T10:00:00+00:00", tick=False):
        yield stock_site("zebra")


@pytest.fixture
def other(home):
    return stock_site("quagga")
