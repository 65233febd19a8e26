"""The form of a sub-account's data."""

from django.utils.translation import gettext_lazy as _

from registry.reading import values
from registry.reading.rows import Field

NUMBER = Field("number", _("Number"), values.code(32))
SECTION = Field("section", _("Section"), values.code(32))
