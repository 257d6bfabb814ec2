from django.urls import path

from fleet.accounts.sizes import accepts_up_to
from inspections.tablet import api, shell, views

_upload = accepts_up_to(api.MAX_UPLOAD_MEGABYTES)(api.AttachmentList.as_view())

urlpatterns = [
    path("tablet/", shell.page, name="tablet"),
    path("tablet/sw.js", shell.worker, name="tablet-worker"),
    path("tablet/manifest.webmanifest", shell.manifest, name="tablet-manifest"),
    path("tablet/app/<slug:version>/<path:name>", shell.app_file, name="tablet-file"),
    path("records/<uuid:pk>/answer/", views.answer_request, name="request-answer"),
    path("api/v1/attachments/", _upload, name="api-attachments"),
    path("api/v1/attachments/<uuid:pk>/", api.AttachmentFile.as_view(), name="api-attachment"),
    path("api/v1/records/<uuid:pk>/amend/", api.RecordAmend.as_view(), name="api-record-amend"),
]
