"""The house's days. Its clock is Django's, never the database's."""

from datetime import date, timedelta
from functools import cache

import holidays
from django.utils import timezone


def today() -> date:
    return timezone.localdate()


def tomorrow() -> date:
    return today() + timedelta(days=1)


def next_working_day() -> date:
    day = tomorrow()
    while not _russia().is_working_day(day):
        day += timedelta(days=1)
    return day


@cache
def _russia() -> holidays.HolidayBase:
    return holidays.country_holidays("RU")
