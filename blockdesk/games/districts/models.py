from typing import Any

from django.db import models

from blockdesk.engine.district import District
from blockdesk.engine.district_file import DistrictError, district_from, read_district, write_district
from blockdesk.games.districts.drafts import Draft, data_of


class SavedDistrict(models.Model):
    """A district of the user's own. A game takes a copy, so nothing here reaches a game already begun."""

    token = models.CharField(max_length=40, unique=True)  # issued with the form, so a double tap saves once
    name = models.CharField(max_length=100)
    text = models.TextField(blank=True)  # the district file, as it stood when the draft last had no fault
    draft = models.JSONField()  # the editor's fields just as they were typed, faults and all
    before = models.JSONField(null=True, blank=True)  # the draft before its last change
    assumptions = models.JSONField(default=list, blank=True)  # those made when it was imported

    class Meta:
        ordering = ["name", "pk"]

    @property
    def key(self) -> str:
        return f"saved-{self.pk}"

    def district(self) -> District | None:
        return read_district(self.text) if self.text else None

    def fault(self) -> DistrictError | None:
        try:
            district_from(data_of(self.draft))
        except DistrictError as error:
            return error
        return None

    def keep(self, draft: Draft) -> None:
        """Stores the draft whatever is wrong with it, and the district too when nothing is."""
        if draft != self.draft:
            self.before, self.draft = self.draft, draft
        try:
            district = district_from(data_of(draft))
        except DistrictError:
            self.name = self.name if self.text else draft["settings"]["name"][:100] or "New district"
        else:
            self.name, self.text = district.name, write_district(district)
        self.save()

    @classmethod
    def begin(cls, token: str, draft: Draft, **fields: Any) -> "SavedDistrict":
        saved, new = cls.objects.get_or_create(token=token, defaults={"draft": draft, **fields})
        if new:
            saved.keep(draft)
        return saved
