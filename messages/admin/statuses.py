"""A depository order's MT596 messages, on its page."""

from django.contrib import admin
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from messages.models import SentDocument
from registry.custody.admin.orders import OrderAdmin
from registry.custody.models import Order
from registry.screens.markup import joined, link


@admin.display(description=_("Status messages"))
def status_messages(order: Order) -> str:
    sent = SentDocument.objects.filter(order=order).order_by("pk")
    return joined(link(reverse("admin:documents_status", args=[each.pk]), each.name) for each in sent)


OrderAdmin.card += (status_messages,)
