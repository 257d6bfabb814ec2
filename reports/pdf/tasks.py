"""Periodic work. It finds what is owed in the database, and is safe to run twice."""

from celery import shared_task

from reports.pdf.inspection.issuing import reissue_changed


@shared_task(name="slewlog.reissue_inspections")  # type: ignore[untyped-decorator]
def reissue_inspections() -> None:
    reissue_changed()
