from typing import Any

from django.conf import settings
from django.core.management.commands import migrate

from clearing.environment import make_home


class Command(migrate.Command):
    def execute(self, *args: Any, **options: Any) -> Any:
        make_home(settings.CLEARING_HOME)
        return super().execute(*args, **options)
