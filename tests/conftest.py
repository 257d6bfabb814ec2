"""Fixtures that every area shares."""

import datetime

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers
from rest_framework.test import APIClient

from fleet.accounts.tokens import issue_token
from fleet.models import Role
from tests.support import build

pytest_plugins = [
    "tests.support.browser",
    "tests.support.running.lighter_django",
    "tests.support.running.scheduling",
]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# It would mix in literals from whichever modules are loaded, so that a seed gave other examples
# after other tests. Hypothesis has no setting for that.
providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture
def autumn_2024(time_machine):
    """A clock that stands on 1 October 2024, when the records of `build.wear` are fresh."""
    time_machine.move_to(datetime.datetime(2024, 10, 1, 12, tzinfo=datetime.UTC), tick=False)


@pytest.fixture
def site(db):
    return build.site("North")


@pytest.fixture
def ring(site):
    """A8-17P1DU (limit 0.054 in = 1.3716 mm) on TC-1, installed on 1 March 2024 at 0 h."""
    return build.ring(site)


@pytest.fixture
def manager(site):
    return build.person(Role.MANAGER, site)


@pytest.fixture
def crew(site):
    return build.person(Role.CREW, site)


@pytest.fixture
def api_as():
    def client_for(user):
        client = APIClient()
        client.credentials(HTTP_AUTHORIZATION=f"Token {issue_token(user, 'test')}")
        return client

    return client_for
