"""Changes, laid out for people to read."""

from typing import Any, NamedTuple

from django.apps import apps
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from registry.history.models import Change, Record


class Difference(NamedTuple):
    title: str
    before: str
    after: str


def changes_of(record: Record) -> QuerySet[Change]:
    """Newest first. An earlier state shares the timeline of its record."""
    record_id = getattr(record, "past_of_id", None) or record.pk
    changes = Change.objects.filter(kind=record._meta.label_lower, record_id=record_id)
    return changes.select_related("user").order_by("-pk")


def differences(change: Change) -> list[Difference]:
    """The fields that changed, or all that an added or ended record had filled."""
    meta = apps.get_model(change.kind)._meta
    before, after = change.before or {}, change.after or {}
    found = []
    for name in (field.name for field in meta.concrete_fields):
        old, new = before.get(name), after.get(name)
        if old != new and (old or new):
            field = meta.get_field(name)
            found.append(Difference(str(field.verbose_name), _shown(field, old), _shown(field, new)))
    return found


def facts(record: Record) -> list[tuple[str, str]]:
    """The record's own state, by field title."""
    fields = ((record._meta.get_field(name), value) for name, value in record.snapshot().items())
    return [(str(getattr(field, "verbose_name", "")), _shown(field, value)) for field, value in fields]


def _shown(field: Any, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return str(dict(field.flatchoices).get(value, value)) or "—"
