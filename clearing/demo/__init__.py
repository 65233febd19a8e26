"""A small invented house, filled through the same doors as a real one."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.crypto import salted_hmac

from clearing.demo import cast
from clearing.logins import create_login
from clearing.resources import IMPORTS
from messages import pipeline
from registry.history.journal import Origin
from registry.history.models import Change
from registry.participants.locks import lock_directory
from registry.participants.models import Participant

# Each login's participant. The administrator has none.
_LOGINS = {"demo-broker": "ALFA", "demo-bank": "BETA", "demo-staff": None}


@transaction.atomic
def fill_if_empty() -> bool:
    """A house with only its first administrator is not empty: it must not gain a demo one."""
    lock_directory()
    if Participant.objects.exists() or User.objects.exists():
        return False
    for kind, table in cast.tables().items():
        outcome = IMPORTS[kind]().load(table.encode(), Origin(Change.Door.COMMAND, "demo"))
        assert not outcome.refused, outcome.faults
    participants = Participant.objects.in_bulk(field_name="code")
    for sender, file in cast.documents():
        pipeline.process_now(participants[sender], file)
    for username, code in _LOGINS.items():
        create_login(username, _password(username), participants[code] if code else None)
    return True


def describe_logins() -> str:
    """The demo's logins, or nothing in a house that is not the demo."""
    users = User.objects.filter(is_active=True).in_bulk(_LOGINS, field_name="username")
    lines = []
    for username, code in _LOGINS.items():
        if user := users.get(username):
            password = _password(username) if user.check_password(_password(username)) else "(changed)"
            role = f"participant {code}" if code else "staff"
            lines.append(f"  {role:<17} login: {username:<12} password: {password}")
    return "\n".join(["Demo logins:", *lines]) if lines else ""


def _password(username: str) -> str:
    """Derived from the secret key: no two houses share one, and none has to be stored."""
    return salted_hmac("clearing.demo", username, algorithm="sha256").hexdigest()[:14]
