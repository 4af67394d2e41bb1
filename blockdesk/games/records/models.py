import msgspec
from django.db import models

from blockdesk.sim.records.scenarios import Scenario


class SavedScenario(models.Model):
    token = models.CharField(max_length=40, unique=True)  # issued with the form, so a double tap saves once
    text = models.TextField()  # JSON

    @property
    def key(self) -> str:
        return f"saved-{self.pk}"

    def scenario(self) -> Scenario:
        return msgspec.json.decode(self.text, type=Scenario)
