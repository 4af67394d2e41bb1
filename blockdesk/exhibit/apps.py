from django.apps import AppConfig


class ExhibitConfig(AppConfig):
    name = "blockdesk.exhibit"

    def ready(self) -> None:
        from blockdesk.exhibit import signal_panels
        from blockdesk.exhibit.board import panels
        from blockdesk.exhibit.kiosk import house
        from blockdesk.exhibit.lessons import coach

        signal_panels.register()
        panels.register()
        coach.register()
        house.register()
