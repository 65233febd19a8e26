from collections.abc import Callable
from typing import ClassVar

from django.contrib import admin
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from registry.participants.models import Participant
from registry.participants.resources import ParticipantResource
from registry.screens.lists import ListAdmin
from registry.screens.markup import badge, joined, list_link
from registry.screens.records import RecordAdmin

_TONES = {"applicant": "info", "admitted": "good", "suspended": "warn", "terminated": "bad"}


@admin.register(Participant)
class ParticipantAdmin(RecordAdmin):
    resource = ParticipantResource
    edited = (
        "code", "name", "status", "inn", "bik", "international", "edo", "contract", "grain_id", "short_codes",
    )  # fmt: skip
    fixed = ("code",)
    facts = ("registration_code", "belongings", "further")
    # Links that higher apps add to a participant's page.
    further_links: ClassVar[list[Callable[[Participant], str]]] = []
    list_display = ("code", "name", "status_badge", "inn", "bik", "edo", "registration_code")
    list_filter = ("status", "international")
    search_help_text = _("Identifier, name, INN or BIK")

    @admin.display(description=_("status"), ordering="status")
    def status_badge(self, participant: Participant) -> str:
        return badge(participant.get_status_display(), _TONES[participant.status])

    @admin.display(description=_("records"))
    def belongings(self, participant: Participant) -> str:
        """A link to every list that can be filtered by participant."""
        return joined(
            list_link(
                model, capfirst(model._meta.verbose_name_plural), **{f"{owner}__id__exact": participant.pk}
            )
            for model, model_admin in self.admin_site._registry.items()
            if isinstance(model_admin, ListAdmin)
            and (owner := model_admin.resource.owner) in model_admin.list_filter
        )

    @admin.display(description=_("actions"))
    def further(self, participant: Participant) -> str:
        return joined(link(participant) for link in self.further_links)
