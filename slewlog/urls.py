from django.urls import include, path

from slewlog.health import healthz
from slewlog.outage import server_error
from slewlog.schema import Schema

handler500 = server_error

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("", include("fleet.accounts.urls")),
    path("api/v1/schema/", Schema.as_view(), name="api-schema"),
    path("api/v1/schema.json", Schema.as_view(), {"format": "json"}, name="api-schema-json"),
    path("api/v1/schema.yaml", Schema.as_view(), {"format": "yaml"}, name="api-schema-yaml"),
    path("api/v1/", include("planning.api.urls")),
    path("", include("fleet.urls")),
    path("", include("inspections.urls")),
    path("", include("planning.urls")),
    path("", include("reports.urls")),
]
