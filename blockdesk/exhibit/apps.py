from django.apps import AppConfig


class ExhibitConfig(AppConfig):
    name = "blockdesk.exhibit"
