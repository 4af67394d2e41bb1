from django.apps import AppConfig


class DistrictsConfig(AppConfig):
    name = "blockdesk.games.districts"
