from django.urls import include, path

urlpatterns = [
    path("", include("inspections.tablet.urls")),
]
