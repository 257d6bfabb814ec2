from django.urls import path

from reports.labels import views

urlpatterns = [path("labels/", views.labels, name="labels")]
