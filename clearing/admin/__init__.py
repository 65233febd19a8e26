"""The admin of what spans the apps."""

from clearing.admin import changes, logins

__all__ = ["changes", "logins"]
