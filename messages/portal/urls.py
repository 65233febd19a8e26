from django.urls import path

from messages.portal import depository, documents, grain, money, records
from messages.portal.sections import SECTIONS

app_name = "portal"
urlpatterns = [
    path("", documents.documents, name="documents"),
    path("documents/<int:pk>/", documents.document, name="document"),
    path("documents/<int:pk>/revoke/", grain.revoke, name="revoke"),
    path("documents/<int:pk>/<which>/", documents.download, name="download"),
    path("balances/<int:pk>/export/", money.export_statement, name="statement-export"),
    path("paying-in/", money.paying_in, name="paying-in"),
    path("session-queue/", grain.session_queue, name="session-queue"),
    path("delivery/", grain.delivery, name="delivery"),
    path("statuses/<int:pk>/", depository.status_message, name="status"),
    path("statements/", depository.statements, name="statements"),
    path("forms/new/", depository.new_form, name="new-form"),
    path("forms/new/<kind>/", depository.new_form, name="fill-form"),
    path("forms/<int:pk>/print/", depository.print_form, name="print-form"),
]
_OWN_PAGES = {
    "balances": money.balance,
    "holdings": depository.holding,
    "depository-orders": depository.order,
    "forms": depository.filed_form,
}
for section in SECTIONS:
    record = _OWN_PAGES.get(section, records.record)
    urlpatterns += [
        path(f"{section}/", records.records, {"section": section}, name=section),
        path(f"{section}/export/", records.export, {"section": section}, name=f"{section}-export"),
        path(f"{section}/<int:pk>/", record, {"section": section}, name=f"{section}-record"),
    ]
