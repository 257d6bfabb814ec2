"""Queues a call for each change, to each webhook of its site."""

import json
from collections.abc import Iterator
from typing import Any

from django.utils import timezone

from fleet.bulk import in_chunks
from fleet.links import absolute_url
from fleet.models import Ring
from inspections.rules.verdict import REPLACE
from planning.changes import Changes
from planning.models import Finding, Webhook, WebhookCall

Json = dict[str, Any]


def queue_calls(changes: Changes, quiet: bool) -> None:
    if not (changes.statuses or changes.opened or changes.closed):
        return
    webhooks = list(Webhook.objects.all())
    if not webhooks:
        return
    calls = (
        new_call(webhook, event, data)
        for site_id, event, data in _events(changes, quiet)
        for webhook in webhooks
        if webhook.site_id in (None, site_id)
    )
    for chunk in in_chunks(calls, 500):
        WebhookCall.objects.bulk_create(chunk)


def new_call(webhook: Webhook, event: str, data: Json) -> WebhookCall:
    body = {"type": event, "timestamp": timezone.now().isoformat(), "data": data}
    return WebhookCall(webhook=webhook, event=event, body=json.dumps(body))


def _events(changes: Changes, quiet: bool) -> Iterator[tuple[int, str, Json]]:
    for ring, before, after in changes.statuses:
        # An imported ring's first status is no news, unless it is the worst.
        if not quiet or before is not None or after == REPLACE:
            data = {"ring": _ring(ring), "before": before, "after": after}
            yield ring.site_id, "ring.status_changed", data
    for finding in changes.opened:
        yield finding.site_id, "finding.opened", _finding(finding)
    for finding in changes.closed:
        yield finding.site_id, "finding.closed", _finding(finding)


def _ring(ring: Ring) -> Json:
    return {
        "id": str(ring.pk),
        "site": ring.site.name,
        "machine": ring.machine.name if ring.machine else None,
        "ring": ring.place,
        "url": absolute_url("ring", ring.pk),
    }


def _finding(finding: Finding) -> Json:
    about = {
        "id": finding.pk,
        "kind": finding.kind,
        "summary": finding.summary,
        "found_on": finding.found_on.isoformat(),
        "url": absolute_url("finding", finding.pk),
    }
    return {"ring": _ring(finding.ring), "finding": about}
