"""Reading the environment. A wrong value stops the program with its variable's name."""

import os
import re
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured


def setting(name: str, default: str, pattern: str, expected: str) -> str:
    value = os.environ.get(name, "").strip() or default
    if not re.fullmatch(pattern, value):
        raise ImproperlyConfigured(f"{name} must be {expected}.")
    return value


def database(home: Path) -> dict[str, Any]:
    url = setting("DATABASE_URL", "", r"(postgres(ql)?://.+)?", "a postgresql:// URL")
    if not url:
        options = {
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            # Takes the write lock at BEGIN, which stands in for the row locks that SQLite lacks.
            "transaction_mode": "IMMEDIATE",
            "timeout": 120,
        }
        return {"ENGINE": "django.db.backends.sqlite3", "NAME": home / "clearing.sqlite3", "OPTIONS": options}
    try:
        config: dict[str, Any] = environ.Env.db_url_config(url)
    except ValueError:
        raise ImproperlyConfigured("DATABASE_URL must be a postgresql:// URL.") from None
    config["OPTIONS"] = {"connect_timeout": 10, **config.get("OPTIONS", {})}
    return config


def make_home(home: Path) -> None:
    home.mkdir(mode=0o700, parents=True, exist_ok=True)


def secret_key(home: Path) -> str:
    """Generated once. Processes that start together all end up with the first one's."""
    path = home / "secret_key"
    if not path.exists():
        make_home(home)
        with tempfile.NamedTemporaryFile("w", dir=home) as draft:
            draft.write(secrets.token_urlsafe(48))
            draft.flush()
            os.fsync(draft.fileno())
            with suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()
