from django.apps import AppConfig


class RecordsConfig(AppConfig):
    name = "blockdesk.games.records"

    def ready(self) -> None:
        from blockdesk.games.records import panels

        panels.register()
