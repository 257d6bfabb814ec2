from django.urls import path

from reports.ring import views

urlpatterns = [
    path("rings/<uuid:pk>/", views.ring, name="ring"),
    path("rings/<uuid:pk>/figures/", views.figures, name="ring-figures"),
]
