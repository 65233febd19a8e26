"""Who is asking. Every portal view gets the participant from here, and never from the request."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache

from messages.portal.models import PortalLogin

View = Callable[..., HttpResponseBase]


def participant_view(view: View) -> View:
    """Calls the view with the signed-in user's participant after the request."""

    @never_cache
    @login_required
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        login = PortalLogin.objects.select_related("participant").filter(user_id=request.user.pk or 0).first()
        if login:
            return view(request, login.participant, **kwargs)
        if request.user.is_staff and request.method == "GET":
            return redirect("admin:index")
        raise PermissionDenied

    return guarded
