from django.urls import path

from inspections.tablet import api, shell, views

urlpatterns = [
    path("tablet/", shell.page, name="tablet"),
    path("tablet/sw.js", shell.worker, name="tablet-worker"),
    path("tablet/manifest.webmanifest", shell.manifest, name="tablet-manifest"),
    path("tablet/app/<slug:version>/<path:name>", shell.app_file, name="tablet-file"),
    path("records/<uuid:pk>/answer/", views.answer_request, name="request-answer"),
    path("api/v1/attachments/", api.AttachmentList.as_view(), name="api-attachments"),
    path("api/v1/attachments/<uuid:pk>/", api.AttachmentFile.as_view(), name="api-attachment"),
    path("api/v1/records/<uuid:pk>/amend/", api.RecordAmend.as_view(), name="api-record-amend"),
]
