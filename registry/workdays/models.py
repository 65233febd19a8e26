from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from registry.history.models import EndingRecord, Snapshot


class DayOverride(EndingRecord):
    """Staff's word on a day, which beats the built-in calendar."""

    day = models.DateField(_("day"))
    working = models.BooleanField(_("working day"), default=False)
    reason = models.CharField(_("reason"), max_length=255, blank=True)

    class Meta:
        verbose_name = _("calendar override")
        verbose_name_plural = _("calendar overrides")
        constraints = (
            models.UniqueConstraint(fields=["day"], condition=Q(ended_at=None), name="day_overridden_once"),
        )

    def __str__(self) -> str:
        return f"{self.day:%d.%m.%Y}"

    def snapshot(self) -> Snapshot:
        return {"day": str(self), "working": self.working, "reason": self.reason}

    def search_words(self) -> tuple[str, ...]:
        return (str(self), self.day.isoformat(), self.reason)
