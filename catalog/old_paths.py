"""Keeps each module of an earlier release importable where it was, as the same module object.

It lies in `catalog` because every package may import that one.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

# A package's row holds for all that was in it, except what has a row of its own.
# An old path is never given to another module.
MOVED = {
    "catalog.designations": "catalog.ring_models.designations",
    "catalog.duty.kaydon": "catalog.duty.makers.kaydon",
    "catalog.duty.psl": "catalog.duty.makers.psl",
    "catalog.duty.rollix": "catalog.duty.makers.rollix",
    "catalog.duty.rotek": "catalog.duty.makers.rotek",
    "catalog.duty.rotek_drive": "catalog.duty.makers.rotek_drive",
    "catalog.duty.skf": "catalog.duty.makers.skf",
    "catalog.duty.working": "catalog.duty.calculation",
    "catalog.features": "catalog.ring_models.features",
    "catalog.lookup": "catalog.ring_models.lookup",
    "catalog.matching": "catalog.ring_models.substitutes",
    "catalog.product": "catalog.ring_models.figures",
    "catalog.products": "catalog.ring_models.product_tables",
    "catalog.tables": "catalog.data_files",
    "fleet.access": "fleet.web.access",
    "fleet.accounts.pages": "fleet.accounts.views",
    "fleet.accounts.rates": "fleet.accounts.request_rates",
    "fleet.accounts.sizes": "fleet.accounts.request_sizes",
    "fleet.api": "api.paging_and_errors",
    "fleet.collector": "fleet.gc_pause",
    "fleet.description": "fleet.rings.description",
    "fleet.description_form": "fleet.rings.description_form",
    "fleet.fields": "fleet.web.form_fields",
    "fleet.links": "fleet.web.links",
    "fleet.pages": "fleet.web.forms_and_paging",
    "fleet.searching": "fleet.models.searching",
    "fleet.setup": "fleet.rings.setup",
    "fleet.setups": "fleet.rings.from_database",
    "inspections.imports": "sheets.storing",
    "inspections.imports.exporting": "sheets.exporting.history",
    "inspections.imports.stored": "sheets.storing.stored_fleet",
    "inspections.imports.storing": "sheets.storing.saving",
    "inspections.rules.agreement": "inspections.rules.doubting.agreement",
    "inspections.rules.backdating": "inspections.rules.doubting.backdating",
    "inspections.rules.plausibility": "inspections.rules.doubting.plausibility",
    "inspections.rules.requests": "inspections.rules.doubting.requests",
    "inspections.rules.sound_limit": "inspections.rules.doubting.sound_limit",
    "inspections.rules.swaps": "inspections.rules.doubting.swaps",
    "inspections.rules.true_zero": "inspections.rules.doubting.true_zero",
    "inspections.serializers": "api.record_serializers",
    "inspections.sheets": "sheets",
    "inspections.sheets.block": "sheets.layouts.block",
    "inspections.sheets.cells": "sheets.mapping.cells",
    "inspections.sheets.conventions": "sheets.mapping.conventions",
    "inspections.sheets.dates": "sheets.mapping.dates",
    "inspections.sheets.delimited": "sheets.formats.delimited",
    "inspections.sheets.describing": "sheets.resolving.descriptions",
    "inspections.sheets.encoding": "sheets.formats.encoding",
    "inspections.sheets.fit": "sheets.resolving.stray_points",
    "inspections.sheets.flatten": "sheets.layouts.flatten",
    "inspections.sheets.forms": "sheets.layouts.paper_forms",
    "inspections.sheets.gaps": "sheets.layouts.gaps",
    "inspections.sheets.grid": "sheets.formats.grid",
    "inspections.sheets.headings": "sheets.mapping.headings",
    "inspections.sheets.history": "sheets.resolving.history",
    "inspections.sheets.matching": "sheets.resolving.already_stored",
    "inspections.sheets.names": "sheets.mapping.names",
    "inspections.sheets.numbers": "sheets.mapping.numbers",
    "inspections.sheets.ods": "sheets.formats.ods",
    "inspections.sheets.parsed": "sheets.mapping.parsed_columns",
    "inspections.sheets.records": "sheets.mapping.records",
    "inspections.sheets.register": "sheets.resolving.register",
    "inspections.sheets.resolve": "sheets.resolving.resolve",
    "inspections.sheets.roles": "sheets.mapping.column_roles",
    "inspections.sheets.rows": "sheets.mapping.rows",
    "inspections.sheets.seats": "sheets.resolving.ring_of_stay",
    "inspections.sheets.settings": "sheets.resolving.exported_settings",
    "inspections.sheets.shown": "sheets.formats.workbook_extras",
    "inspections.sheets.tables": "sheets.layouts.tables",
    "inspections.sheets.template": "sheets.exporting.blank_sheet",
    "inspections.sheets.timeline": "sheets.resolving.stays",
    "inspections.sheets.values": "sheets.mapping.readings",
    "inspections.sheets.vocabulary": "sheets.mapping.vocabulary",
    "inspections.sheets.workbook": "sheets.formats.workbook",
    "inspections.sheets.writing": "sheets.formats.writing",
    "inspections.sheets.xlsx": "sheets.formats.xlsx",
    "inspections.tablet": "api.tablet",
    "inspections.tablet.api": "api.tablet.upload_views",
    "inspections.tablet.views": "api.tablet.correction_views",
    "inspections.templatetags.visits": "api.templatetags.visits",
    "planning.api": "api",
    "planning.api.schema": "api.ring_schema",
    "planning.assessment": "planning.judging.assessment",
    "planning.commissioned": "planning.replacement.commissioning",
    "planning.concerns": "planning.judging.concerns",
    "planning.exports": "sheets.exporting.tables",
    "planning.forecast": "planning.forecasting.estimate",
    "planning.outlook": "planning.forecasting.ring_forecast",
    "planning.reminders": "reminders",
    "planning.reminders.agenda": "reminders.daily.agenda",
    "planning.reminders.delivery": "reminders.sending.delivery",
    "planning.reminders.digests": "reminders.daily.digests",
    "planning.reminders.feed": "reminders.calendar_feed",
    "planning.reminders.health": "reminders.sending.health",
    "planning.reminders.lease": "reminders.sending.lease",
    "planning.reminders.mail_server": "reminders.sending.mail_server",
    "planning.reminders.outbox": "reminders.sending.outbox",
    "planning.reminders.pages": "reminders.views",
    "planning.reminders.smtp": "reminders.sending.smtp",
    "planning.reminders.turns": "reminders.daily.turns",
    "planning.reminders.unsubscribing": "reminders.daily.unsubscribing",
    "planning.reminders.upkeep": "reminders.sending.tidying",
    "planning.sheet_verdicts": "sheets.verdicts",
    "planning.stored": "planning.stored_assessments",
    "planning.summary": "planning.judging.ring_json",
    "planning.tablet": "api.tablet.offline",
    "planning.tablet.api": "api.tablet.offline.views",
    "planning.templatetags.reminders": "reminders.templatetags.reminders",
    "planning.wear_curves": "planning.forecasting.wear_curves",
    "planning.working": "planning.judging.ring_details",
    "reports.catalogue.api": "api.catalogue",
    "reports.catalogue.own": "reports.catalogue.own_models",
    "reports.catalogue.own_views": "reports.catalogue.own_model_views",
    "reports.catalogue.serializers": "api.catalogue_serializers",
    "reports.duty.api": "api.duty",
    "reports.duty.looks": "reports.duty.verdict_colours",
    "reports.figures": "reports.chart_style",
    "reports.labels.sheet": "reports.labels.pdf",
    "reports.pdf.inspection.hints": "reports.pdf.inspection.change_marks",
    "reports.replacement.lists": "reports.replacement.list_views",
    "reports.replacement.papers": "reports.replacement.pdf_views",
    "reports.ring.methods": "reports.ring.wear_methods",
    "reports.ring.scale": "reports.ring.wear_axis",
    "reports.sheets": "sheets.pages",
    "slewlog.address": "slewlog.config.address",
    "slewlog.commands.output": "slewlog.commands.common.output",
    "slewlog.commands.sheet_input": "slewlog.commands.common.sheet_input",
    "slewlog.context": "slewlog.template_context",
    "slewlog.database": "slewlog.config.database",
    "slewlog.home": "slewlog.config.home",
    "slewlog.schema": "api.openapi",
    "slewlog.security": "slewlog.config.security",
}


def new_path(name: str) -> str | None:
    """None for a module that has not moved."""
    old = name
    while old and old not in MOVED:
        old = old.rpartition(".")[0]
    return MOVED[old] + name.removeprefix(old) if old else None


def keep_old_paths(package: str) -> None:
    """Called by each package that a module has left. Nothing is imported until it is asked for."""
    if _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)

    def attribute(name: str) -> ModuleType:
        old = f"{package}.{name}"
        if name.startswith("_") or "." in name or not _FINDER.find_spec(old):
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return import_module(old)

    vars(sys.modules[package])["__getattr__"] = attribute


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        new = new_path(name)
        return ModuleSpec(name, _Loader(new)) if new and find_spec(new) else None


class _Loader(Loader):
    def __init__(self, new: str) -> None:
        self.new = new

    def exec_module(self, module: ModuleType) -> None:
        # An import gives whatever `sys.modules` holds afterwards.
        found = sys.modules[module.__name__] = import_module(self.new)
        if hasattr(found, "__path__"):
            keep_old_paths(module.__name__)


_FINDER = _Finder()
