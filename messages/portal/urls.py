from django.urls import path

from messages.portal import views

app_name = "portal"
urlpatterns = [
    path("", views.documents, name="documents"),
    path("documents/<int:pk>/", views.document, name="document"),
    path("documents/<int:pk>/<which>/", views.download, name="download"),
]
for section in views.SECTIONS:
    urlpatterns += [
        path(f"{section}/", views.records, {"section": section}, name=section),
        path(f"{section}/export/", views.export, {"section": section}, name=f"{section}-export"),
        path(f"{section}/<int:pk>/", views.record, {"section": section}, name=f"{section}-record"),
    ]
