from django.contrib import admin
from django.contrib.auth.views import LogoutView
from django.urls import include, path
from django.views.i18n import set_language

from clearing.sign_in import PasswordChange, SignIn

urlpatterns = [
    path("login/", SignIn.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", PasswordChange.as_view(), name="password"),
    path("language/", set_language, name="set_language"),
    path("admin/login/", SignIn.as_view()),
    path("admin/", admin.site.urls),
    path("", include("messages.portal.urls")),
]
