"""The house's days. Its clock is Django's, never the database's."""

from datetime import date

from django.utils import timezone


def today() -> date:
    return timezone.localdate()
