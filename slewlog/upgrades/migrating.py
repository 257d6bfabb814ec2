"""Applies migrations with the same SQL as Django's `migrate`, in a fraction of its time."""

from collections.abc import Callable
from typing import Any

from django.core.management.sql import emit_post_migrate_signal, emit_pre_migrate_signal
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ProjectState
from django.db.migrations.utils import field_is_referenced

from slewlog.upgrades.versions import Migration


def migrate(
    targets: list[Migration] | None = None, progress: Callable[..., None] | None = None
) -> None:
    """Forwards, to the latest if `targets` is None."""
    executor = MigrationExecutor(connection, progress)
    executor.loader.check_consistent_history(connection)
    wanted = executor.loader.graph.leaf_nodes() if targets is None else targets
    plan = executor.migration_plan(wanted)
    stored = executor._create_project_state(with_applied_migrations=True)  # type: ignore[attr-defined]
    state = _State(stored.models, stored.real_apps)
    emit_pre_migrate_signal(0, False, connection.alias, apps=state.apps, plan=plan)
    executor.migrate(wanted, plan, state)
    if targets is None:
        emit_post_migrate_signal(0, False, connection.alias, plan=plan)  # for Django's own rows


class _State(ProjectState):
    """After each operation Django builds the class of every related model again, which is nearly
    all of them. The others' SQL names only a model's table and keys, so they can wait for a change
    to those, or for a `RunPython`, which builds all afresh once `is_delayed` is set."""

    def reload_model(self, app_label: str, model_name: str, delay: bool = False) -> None:
        self.is_delayed = True
        self.apps.unregister_model(app_label, model_name)
        self.apps.render_multiple([self.models[app_label, model_name]])

    def alter_field(self, app_label: str, model_name: str, name: str, *more: Any) -> None:
        if field_is_referenced(self, (app_label, model_name), (name, more[0])):
            self._forget_classes()
        super().alter_field(app_label, model_name, name, *more)

    def alter_model_options(self, app_label: str, model_name: str, *more: Any) -> None:
        if "db_table" in more[0]:
            self._forget_classes()
        super().alter_model_options(app_label, model_name, *more)

    def remove_field(self, app_label: str, model_name: str, name: str) -> None:
        if self.models[app_label, model_name].fields[name].many_to_many:
            self._forget_classes()
        super().remove_field(app_label, model_name, name)

    def rename_field(self, *arguments: Any) -> None:
        self._forget_classes()
        super().rename_field(*arguments)

    def rename_model(self, *arguments: Any) -> None:
        self._forget_classes()
        super().rename_model(*arguments)

    def _forget_classes(self) -> None:
        self.__dict__.pop("apps", None)
