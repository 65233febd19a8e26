from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from registry.history.models import EndingRecord, Snapshot
from registry.participants.models import Participant


class Subaccount(EndingRecord):
    """TCAs name it by its number, and depository orders by its section."""

    participant = models.ForeignKey(
        Participant, models.PROTECT, related_name="+", verbose_name=_("participant")
    )
    number = models.CharField(_("number"), max_length=32)
    section = models.CharField(_("section"), max_length=32)

    class Meta:
        verbose_name = _("sub-account")
        verbose_name_plural = _("sub-accounts")
        constraints = (
            models.UniqueConstraint(
                fields=["number"], condition=Q(ended_at=None), name="subaccount_open_number"
            ),
            models.UniqueConstraint(
                fields=["section"], condition=Q(ended_at=None), name="subaccount_open_section"
            ),
        )

    def __str__(self) -> str:
        return self.number

    def snapshot(self) -> Snapshot:
        return {"participant": self.participant.code, "number": self.number, "section": self.section}

    def search_words(self) -> tuple[str, ...]:
        return (self.participant.code, self.number, self.section)
