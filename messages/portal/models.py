from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from registry.participants.models import Participant


class PortalLogin(models.Model):
    """Lets a user act for one participant in the portal."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="portal_login")
    participant = models.ForeignKey(
        Participant,
        models.PROTECT,
        related_name="+",
        verbose_name=_("participant"),
        help_text=_("Leave it empty for staff."),
    )

    class Meta:
        verbose_name = _("portal access")
        verbose_name_plural = _("portal access")
        default_permissions = ()

    def __str__(self) -> str:
        return self.participant.code
