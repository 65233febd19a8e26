"""Hides django-import-export's command of this name, which would write the database's own columns."""

from clearing.management.commands import dump


class Command(dump.Command):
    help = "The same as `dump`."
