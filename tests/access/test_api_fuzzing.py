"""Schemathesis sends valid and invalid requests, made from our own schema, in this process."""

import re
from uuid import uuid4

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from hypothesis import Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from fleet.accounts.tokens import issue_token
from tests.access.visiting import undone

pytestmark = pytest.mark.slow
EXAMPLES_AN_OPERATION = 20
# These hand what they get to the pages' forms, or take next to nothing, so fewer will do.
FEW_EXAMPLES = 8
_NEEDS_FEW = re.compile(
    r"PATCH.*rings|GET.*machines/.id.|POST.*rings/$"
    r"|/(sites|machine-types|findings|tasks|move|fit|remove|replace)/"
)
AS_DECLARED = [status_code_conformance, content_type_conformance, response_schema_conformance]
_SOUND = {  # bodies, by the end of the path
    "rings": {"site": "", "machine": "New", "model": "A8-17P1DU"},
    "fit": {"machine": "New", "date": "2025-10-01"},
    "remove": {"date": "2025-10-01"},
    "replace": {"date": "2025-10-01"},
    "move": {"site": "", "reason": "Hired"},
    "{id}": {},
}


@pytest.fixture
def schema(home):
    # As Django's test client does: these would close the connection in the test's transaction.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/schema/", get_wsgi_application())
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def aim_at(stock, case, draw):
    """Random ids name nothing, so on their own they would test little but the 404."""
    things = {"rings": stock.ring, "records": stock.record, "attachments": stock.photo}
    things |= {"machines": stock.machine, "findings": stock.finding, "tasks": stock.task}
    things["sites"] = stock.site
    last = case.path.split("/")[-2]
    if last == "fit":
        things["rings"] = stock.spare
    if "id" in (case.path_parameters or {}):
        case.path_parameters["id"] = str(things[case.path.split("/")[3]].pk)
    if not isinstance(case.body, dict):
        return
    if last in _SOUND:
        sound = {key: value or stock.site.name for key, value in _SOUND[last].items()}
    elif "date" in case.body:
        sound = {"id": str(uuid4()), "ring": str(stock.ring.pk), "date": "2025-10-01"}
        sound |= {"kind": "tilt", "unit": "mm", "readings": {"1": "1.9", "2": "0.2"}}
    else:
        return
    # One drawn field in a sound body gets past the first checks, to the rules. The first
    # example is the simplest, and so has none: it must be taken, whatever is drawn later.
    drawn = draw(st.sampled_from([None, *sorted(case.body)]))
    case.body = sound | {key: value for key, value in case.body.items() if key == drawn}


def statuses_of(operation, stock, headers):
    statuses = set()
    examples = FEW_EXAMPLES if _NEEDS_FEW.search(operation.label) else EXAMPLES_AN_OPERATION
    cases = st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode])

    @seed(1)
    @settings(max_examples=examples, phases=[Phase.generate])
    @given(cases, st.data())
    def send(case, data):
        if not data.draw(st.booleans()):
            aim_at(stock, case, data.draw)
        with undone():
            response = case.call(headers=headers)
        assert response.status_code < 500, case.as_curl_command()
        if response.status_code >= 400 or "json" in response.headers["content-type"][0]:
            case.validate_response(response, checks=AS_DECLARED)
        statuses.add(response.status_code)

    send()
    return statuses


def test_no_request_causes_a_server_error_or_an_undeclared_answer(schema, home):
    headers = {
        "Authorization": f"Token {issue_token(home.admin, 'Fuzzing')}",
        "Accept-Encoding": "identity",
    }
    operations = [result.ok() for result in schema.get_all_operations()]
    statuses = {each.label: statuses_of(each, home, headers) for each in operations}
    assert statuses["GET /api/v1/rings/{id}/"] >= {200, 404}
    assert statuses["POST /api/v1/records/"] >= {201, 400}
    assert statuses["POST /api/v1/rings/"] >= {201, 400}
    assert statuses["PATCH /api/v1/machines/{id}/"] >= {200, 400}
