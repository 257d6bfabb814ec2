from django.urls import include, path

urlpatterns = [
    path("", include("reports.sheets.urls")),
    path("", include("reports.dashboard.urls")),
    path("", include("reports.ring.urls")),
    path("", include("reports.labels.urls")),
]
