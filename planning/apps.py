from django.apps import AppConfig


class PlanningConfig(AppConfig):
    name = "planning"

    def ready(self) -> None:
        from fleet.signals import history_changed
        from planning.conditions import on_history_changed

        history_changed.connect(on_history_changed)
