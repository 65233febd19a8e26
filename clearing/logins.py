from django.contrib.auth.models import User
from django.db import transaction

from messages.portal.models import PortalLogin
from registry.participants.models import Participant


@transaction.atomic
def create_login(username: str, password: str, participant: Participant | None) -> User:
    """A portal login for the participant, or without one an administrator."""
    if participant is None:
        return User.objects.create_superuser(username, password=password)
    user = User.objects.create_user(username, password=password)
    PortalLogin.objects.create(user=user, participant=participant)
    return user
