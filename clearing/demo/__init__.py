"""A small invented house, filled through the same doors as a real one."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.crypto import salted_hmac

from clearing.demo import cast, depository, grain, money
from clearing.demo.post import Post
from clearing.logins import create_login
from registry.participants.locks import lock_directory
from registry.participants.models import Participant

# Each login's participant. Staff have none, and there are two of them because money takes two.
_LOGINS = {"demo-broker": "ALFA", "demo-bank": "BETA", "demo-staff": None, "demo-second": None}


@transaction.atomic
def fill_if_empty() -> bool:
    """A house with only its first administrator is not empty: it must not gain a demo one."""
    lock_directory()
    if Participant.objects.exists() or User.objects.exists():
        return False
    post = Post()
    cast.fill(post)
    participants = Participant.objects.in_bulk(field_name="code")
    users = [
        create_login(name, _password(name), participants[code] if code else None)
        for name, code in _LOGINS.items()
    ]
    money.fill(post, [user for user in users if user.is_staff])
    depository.fill(post, participants, users)
    grain.fill(post, participants["ALFA"], next(user for user in users if user.username == "demo-broker"))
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
