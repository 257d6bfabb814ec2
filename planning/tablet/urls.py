from django.urls import path

from planning.tablet import api

urlpatterns = [
    path("tablet/", api.TabletSession.as_view(), name="api-tablet"),
    path("tablet/rings/", api.TabletRings.as_view(), name="api-tablet-rings"),
]
