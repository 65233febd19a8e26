"""Users and groups. Staff may manage participants' logins, but only a superuser gives out rights."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group, Permission, User
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from unfold.admin import ModelAdmin, StackedInline
from unfold.forms import AdminPasswordChangeForm, UserChangeForm, UserCreationForm
from unfold.widgets import UnfoldAdminCheckboxSelectMultipleWidget

from messages.portal.models import PortalLogin

admin.site.unregister([User, Group])

_ACTIONS = {
    "approve": _("approving"),
    "view": _("viewing"),
    "add": _("adding"),
    "change": _("changing"),
    "delete": _("deleting"),
}
_RIGHTS = ("is_staff", "is_superuser", "groups", "user_permissions")


class PermissionsField(forms.ModelMultipleChoiceField[Permission]):
    """Django keeps permissions' names in English, so they are composed here."""

    def label_from_instance(self, obj: Permission) -> str:
        model = obj.content_type.model_class()
        assert model
        return f"{capfirst(model._meta.verbose_name_plural)}: {_ACTIONS[obj.codename.partition('_')[0]]}"


class RightsAdmin(ModelAdmin):  # type: ignore[misc]
    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        options = {"label": capfirst(db_field.verbose_name), "required": False}
        checkboxes = UnfoldAdminCheckboxSelectMultipleWidget
        if db_field.related_model is Group:
            return forms.ModelMultipleChoiceField(Group.objects.all(), widget=checkboxes, **options)
        listed = [model._meta.model_name for model in self.admin_site._registry if model is not Group]
        useful = Permission.objects.filter(content_type__model__in=listed).exclude(codename="delete_user")
        return PermissionsField(useful.select_related("content_type"), widget=checkboxes, **options)


class PortalLoginInline(StackedInline):  # type: ignore[misc]
    """Whoever may edit the user may edit this."""

    model = PortalLogin

    def has_view_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return True

    def has_change_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return request.user.has_perm("auth.change_user")

    has_add_permission = has_delete_permission = has_change_permission


@admin.register(User)
class UserAdmin(RightsAdmin, auth_admin.UserAdmin):  # type: ignore[type-arg]
    form = UserChangeForm
    add_form = UserCreationForm
    add_fieldsets = auth_admin.UserAdmin.add_fieldsets
    change_password_form = AdminPasswordChangeForm
    inlines = (PortalLoginInline,)
    list_display = ("username", "portal_login__participant", "email", "is_staff", "is_active")
    list_select_related = ("portal_login__participant",)
    search_fields = ("username", "email", "portal_login__participant__code")

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        """Setting a colleague's password would be a way to their rights."""
        users: QuerySet[User] = super().get_queryset(request)
        return users if request.user.is_superuser else users.filter(is_staff=False, is_superuser=False)

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> tuple[str, ...]:
        return ("last_login", "date_joined", *(() if request.user.is_superuser else _RIGHTS))

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """The history names its users, so a login is switched off rather than deleted."""
        return False


@admin.register(Group)
class GroupAdmin(RightsAdmin):
    ordering = search_fields = ("name",)

    def has_change_permission(self, request: HttpRequest, obj: Group | None = None) -> bool:
        return request.user.is_superuser

    has_add_permission = has_delete_permission = has_change_permission
