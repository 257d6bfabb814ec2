from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView

from slewlog.health import healthz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("accounts/", include("allauth.urls")),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("api/v1/", include("planning.api.urls")),
    path("", include("fleet.urls")),
    path("", include("inspections.urls")),
    path("", include("planning.urls")),
    path("", include("reports.urls")),
]
