"""One sign-in page, for participants and staff."""

from django.contrib.auth import views
from django.contrib.messages.views import SuccessMessageMixin
from django.urls import reverse, reverse_lazy
from django.utils.translation import gettext_lazy as _


class SignIn(views.LoginView):
    template_name = "sign_in.html"

    def get_success_url(self) -> str:
        """A participant who signs in on the way to the admin goes to the portal instead."""
        wanted = super().get_success_url()
        if wanted.startswith(reverse("admin:index")) and not self.request.user.is_staff:
            return reverse("portal:documents")
        return wanted


class PasswordChange(SuccessMessageMixin, views.PasswordChangeView):  # type: ignore[type-arg]
    template_name = "password.html"
    success_url = reverse_lazy("portal:documents")
    success_message = _("Your password has been changed.")
