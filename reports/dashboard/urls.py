from django.urls import path

from reports.dashboard import views

urlpatterns = [
    path("", views.dashboard, name="dashboard"),
    path("fleet/", views.fleet, name="fleet"),
]
